"""Why something that seems absent may be there all the same. Each `of_` gives a question."""
