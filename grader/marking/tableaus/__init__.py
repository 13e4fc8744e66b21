"""Marking work in tableaus. `part` is the way in, and `walk` follows the run step by step."""
