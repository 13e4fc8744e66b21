"""The code page of a zip's names. Windows does not say which it wrote, so the roster must."""

import re
from collections.abc import Collection

from grader.course.names import NameBook, words
from grader.reading.files.archive import decoded_name

USUAL = ("cp866", "cp850")
RARER = ("cp437", "cp852", "cp857", "cp775", "cp737", "cp1125", "cp1251", "cp1252", "cp1250")
_MISREAD = re.compile(r"[a-hj-z][а-яё]|[а-яё][a-hj-z]{2}|[\u2500-\u25ff\ufffd]", re.IGNORECASE)


def code_page(names: Collection[bytes], book: NameBook) -> str:
    """The one that spells most of the students' names; failing that, the one that mixes no
    alphabets in a word.

    >>> code_page(["Élève Un.txt".encode("cp850")], NameBook(["Élève Un"]))
    'cp850'
    >>> code_page(["1-1 Робота.txt".encode("cp866")], NameBook([]))
    'cp866'
    """
    foreign = [name for name in names if not name.isascii()]
    known = {word for name in book.names for word in words(name)} if foreign else set()

    def merit(page: str) -> tuple[int, bool, int]:
        text = "\n".join(decoded_name(name, page) for name in foreign)
        spelt = sum(not word.isascii() and word in known for word in words(text))
        return spelt, page in USUAL, -len(_MISREAD.findall(text))

    return max((*USUAL, *RARER), key=merit)
