"""The transcript: what was written and in what role, with no word on whether it is right."""
