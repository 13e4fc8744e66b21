"""Marking the parts that have no steps: a model, a dual, prices, ranges and theory."""
