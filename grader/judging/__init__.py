"""What is sure: a draft's findings beside the file that it was read from. `checking` is the way in.

- Something absent is charged only if the file's numbers show no trace of it, and nothing near its
  place went unread.
- A wrong cell is charged only in a reading that explains nearly all else.
- Nothing that rests on a picture is charged.
- A wrong claim is charged only if it is surely about this problem.

Doubt becomes one question with its place, and costs nothing meanwhile. But credit needs evidence
too: while a whole part is in question, its points are held back. Nothing here adds or drops a
charge, so a work with no question scores what its transcript does.
"""
