"""Marking the graphical method. `part` is the way in."""
