"""The words that readers look for. The key ``area.name`` is a list in ``templates/words/*.toml``.

Every language's words are looked for at once, whatever the course's language is. In a phrase, ``*``
stands for any letters, a space for spaces, a hyphen or nothing; case and accents do not count.

>>> says("Метод двох фаз", "method.two-phase"), says("MÉTODO DE LAS DOS FASES", "method.two-phase")
(True, True)
>>> is_word("Розв’язок", "tableau.rhs"), is_word("розв’язок задачі", "tableau.rhs")
(True, False)
"""

import re
import tomllib
from functools import cache, lru_cache

from grader.resources import TEMPLATES

LONGEST_STEM = 20
_SPELLINGS = {
    "a": "áàâã", "c": "ç", "e": "éê", "i": "í", "n": "ñ", "o": "óôõ", "u": "úü", "е": "ё",
    "'": "’ʼ`‘", "-": "‐‑–—",
}  # fmt: skip
_PLAIN = str.maketrans({mark: own for own, marks in _SPELLINGS.items() for mark in marks})
_PIECES = {own: f"[{own}{marks}]" for own, marks in _SPELLINGS.items()}
_PIECES |= {"*": r"[^\W\d_]*", " ": r"[\s‐‑–-]*", "'": f"{_PIECES[chr(39)]}?"}


@cache
def _files() -> list[dict[str, dict[str, list[str]]]]:
    paths = sorted((TEMPLATES / "words").glob("*.toml"))
    return [tomllib.loads(path.read_text("utf-8-sig")) for path in paths]


@lru_cache(maxsize=4096)
def _folded(text: str) -> str:
    return text.lower() if text.isascii() else text.lower().translate(_PLAIN)


@cache
def _listed(key: str) -> tuple[str, ...]:
    area, name = key.split(".")
    found = (_folded(own) for file in _files() for own in file.get(area, {}).get(name, ()))
    return tuple(dict.fromkeys(found))


@cache
def phrases(key: str) -> tuple[str, ...]:
    if not _listed(key):
        raise KeyError(key)
    return _listed(key)


def _expression(phrase: str, folded: bool = False) -> str:
    pieces = {own: _PIECES[own] for own in "* '"} if folded else _PIECES
    # After any letters, a word must truly end.
    words = ("".join(pieces.get(own) or re.escape(own) for own in w) for w in phrase.split("* "))
    return f"{_PIECES['*']}{_PIECES[' '][:-1]}+".join(words)


def any_of(*keys: str) -> str:
    """A regular expression for the phrases, to build a larger one with. It has no word edges."""
    every = sorted((own for key in keys for own in phrases(key)), key=len, reverse=True)
    return f"(?i:{'|'.join(map(_expression, every))})"


@cache
def _by_stem() -> dict[str, list[tuple[str, str]]]:
    """Each key and phrase, under the phrase's longest stretch of letters."""
    found: dict[str, list[tuple[str, str]]] = {}
    keys = {f"{area}.{name}" for file in _files() for area, own in file.items() for name in own}
    for key in sorted(keys):
        for phrase in _listed(key):
            stem = max(phrase.replace("*", " ").replace("'", " ").split(" "), key=len)
            found.setdefault(stem[:LONGEST_STEM], []).append((key, phrase))
    return found


@lru_cache(maxsize=20_000)
def _stems_in(word: str) -> list[str]:
    stems, size = _by_stem(), len(word)
    pieces = (word[a:b] for a in range(size) for b in range(a + 1, min(size, a + LONGEST_STEM) + 1))
    return [piece for piece in pieces if piece in stems]


@lru_cache(maxsize=4096)
def _likely(folded: str) -> dict[str, list[str]]:
    """The phrases of each key whose stems the text has. Only those need a pattern."""
    found: dict[str, list[str]] = {}
    for stem in {stem for word in folded.split() for stem in _stems_in(word)}:
        for key, phrase in _by_stem()[stem]:
            found.setdefault(key, []).append(phrase)
    return found


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    start = r"(?<![^\W\d_])" * (phrase[0].isalpha() or phrase[0] == "*")
    end = r"(?![^\W\d_])" * (phrase[-1].isalpha() or phrase[-1] == "*")
    return re.compile(start + _expression(phrase, folded=True) + end)


def _candidates(folded: str, keys: tuple[str, ...]) -> list[re.Pattern[str]]:
    likely = _likely(folded)
    return [_pattern(own) for key in keys if phrases(key) for own in likely.get(key, ())]


def spans(text: str, *keys: str) -> list[tuple[int, int]]:
    """Where the phrases stand as whole words, from left to right."""
    folded = _folded(text)
    return sorted({m.span() for own in _candidates(folded, keys) for m in own.finditer(folded)})


def says(text: str, *keys: str) -> bool:
    folded = _folded(text)
    return any(own.search(folded) for own in _candidates(folded, keys))


def is_word(text: str, *keys: str) -> bool:
    """Whether the text is one of the phrases, and nothing more."""
    folded = _folded(text.strip())
    return any(own.fullmatch(folded) for own in _candidates(folded, keys))
