"""The grammar of problem text, for instructors' problems and students' models alike.

    markup      a typed line -> plain notation, without LaTeX or comments
    tokens      numbers, names, keywords and bracketed groups that know their place
    wraps       a sign repeated across a line break -> one sign
    statements  tokens -> one statement each, without its label
    notes       the words and numbers that follow a statement
    objective, rows, signs   what each statement means
    names       the names that look like slips

Nothing is dropped unless it cannot be mathematics. What could mean two things is refused.
"""
