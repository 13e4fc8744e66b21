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
from collections.abc import Iterator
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
def phrases(key: str) -> tuple[str, ...]:
    area, name = key.split(".")
    found = [_folded(own) for file in _files() for own in file.get(area, {}).get(name, ())]
    if not found:
        raise KeyError(key)
    return tuple(dict.fromkeys(found))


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
    areas = (pair for file in _files() for pair in file.items())
    for key, listed in ((f"{area}.{name}", v) for area, own in areas for name, v in own.items()):
        for phrase in _folded("\n".join(listed)).splitlines():
            stem = max(phrase.replace("*", " ").replace("'", " ").split(" "), key=len)
            found.setdefault(stem[:LONGEST_STEM], []).append((key, phrase))
    return found


@lru_cache(maxsize=20_000)
def _stems_in(word: str) -> list[str]:
    stems, size = _by_stem(), len(word)
    pieces = (word[a:b] for a in range(size) for b in range(a + 1, min(size, a + LONGEST_STEM) + 1))
    return [piece for piece in pieces if piece in stems]


@lru_cache(maxsize=4096)
def _likely(text: str) -> dict[str, list[str]]:
    """The phrases of each key whose stems the text has. Only those need a pattern."""
    found: dict[str, list[str]] = {}
    for stem in {stem for word in _folded(text).split() for stem in _stems_in(word)}:
        for key, phrase in _by_stem()[stem]:
            found.setdefault(key, []).append(phrase)
    return found


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    start = r"(?<![^\W\d_])" * (phrase[0].isalpha() or phrase[0] == "*")
    end = r"(?![^\W\d_])" * (phrase[-1].isalpha() or phrase[-1] == "*")
    return re.compile(start + _expression(phrase, folded=True) + end)


def _matches(text: str, keys: tuple[str, ...]) -> Iterator[re.Match[str]]:
    folded, likely = _folded(text), _likely(text)
    patterns = (_pattern(own) for key in keys for own in likely.get(key, ()))
    return (match for pattern in patterns for match in pattern.finditer(folded))


def _may_have(text: str, keys: tuple[str, ...]) -> bool:
    return not _likely(text).keys().isdisjoint(keys)


def spans(text: str, *keys: str) -> list[tuple[int, int]]:
    """Where the phrases stand as whole words, from left to right."""
    return sorted({m.span() for m in _matches(text, keys)}) if _may_have(text, keys) else []


def says(text: str, *keys: str) -> bool:
    return _may_have(text, keys) and any(_matches(text, keys))


def is_word(text: str, *keys: str) -> bool:
    """Whether the text is one of the phrases, and nothing more."""
    folded, likely = _folded(text.strip()), _likely(text)
    return any(_pattern(own).fullmatch(folded) for key in keys for own in likely.get(key, ()))
