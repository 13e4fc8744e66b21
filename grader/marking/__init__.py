"""A transcript and its problem to findings, and the rubric to a score. No file is read here."""
