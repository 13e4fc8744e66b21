"""Reading a TOML file of settings, with errors that name the line and the key."""

import re
import tomllib
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from grader.errors import InputError
from grader.reading.files.decoding import load_text

T = TypeVar("T")
_KINDS = {
    "str": "text in quotes",
    "int": "a whole number",
    "bool": "true or false",
    "array": "a list",
    "object": "a table",
    "decimal": "a number",
    "float": "a decimal",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word, list(known), 1)
    return f" (did you mean “{close[0]}”?)" if close else ""


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return str(value) if isinstance(value, date) else value


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return dict(_plain(tomllib.loads(text.replace("\xa0", " "), parse_float=Decimal)))
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).removesuffix(")").rpartition(" (at ")
        number = re.search(r"\d+", place)
        line = text.split("\n")[int(number[0]) - 1] if number else ""
        hints = {
            r"=\s*[“”«„]": 'use straight quotes (")',
            r"=\s*\d+,\d": "write a decimal point",
            r"\\(?:[lg]e|m[ai][xn]|end|quad|cdot|d?frac)": "put LaTeX between ''' and '''",
            r'"[^"]*\\': "write / in a path, not \\",
            r"^\s*[^\s\"'=]*[^\x00-\x7f][^=]*=": "put the key in quotes",
        }
        hint = next((f": {h}" for pattern, h in hints.items() if re.search(pattern, line)), "")
        raise InputError(f"this is not valid TOML ({cause.lower()}){hint}", place) from None
    except (ValueError, RecursionError):
        raise InputError("this is not valid TOML (a value is too long or too deep)") from None


def _words(kind: Any, key: str) -> tuple[set[str], set[str]]:
    """Every key that the settings know, and the words that this key may hold."""
    keys: set[str] = set()
    choices: set[str] = set()

    def visit(node: Any, name: str) -> None:
        if isinstance(node, msgspec.inspect.StructType):
            for own in node.fields:
                keys.add(own.name)
                visit(own.type, own.name)
        elif isinstance(node, msgspec.inspect.LiteralType) and name == key:
            choices.update(map(str, node.values))
        for attribute in ("item_type", "key_type", "value_type"):
            if hasattr(node, attribute):
                visit(getattr(node, attribute), name)
        for inner in getattr(node, "types", ()):
            visit(inner, name)

    visit(msgspec.inspect.type_info(kind), "")
    return keys, choices


def converted(data: Any, kind: type[T], text: str = "") -> T:
    """`text` is the file, where the line of a wrong key is looked for."""
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        cause, _, at = str(error).partition(" - at ")
    path = re.sub(r"\[(\d+)\]", lambda m: f"[{int(m[1]) + 1}]", at.rpartition("$")[2].strip("`."))
    key = [*re.findall(r"[a-z_]+", path)[-1:], ""][0]
    keys, choices = _words(kind, key)
    if match := re.search("unknown field `(.*)`", cause):
        key, cause = (
            match[1],
            f"“{match[1]}” is not a setting here{suggestion(match[1], keys - {match[1]})}",
        )
    elif match := re.search("missing required field `(.*)`", cause):
        cause = f"“{match[1]}” is missing"
    elif match := re.search("Invalid enum value '?(.*?)'?$", cause):
        cause = f"“{match[1]}” is not one of: {', '.join(sorted(choices))}"
    else:
        cause = re.sub(r"\b[a-z]+\b(?=[` ])", lambda m: _KINDS.get(m[0], m[0]), cause)
        cause = (
            cause.replace(" | null", "").replace("|", "or").replace("`", "").replace("Exp", "exp")
        )
    lines = [
        k
        for k, line in enumerate(text.split("\n"), 1)
        if re.match(rf"[\s\[]*(?:\w+\.)*{re.escape(key)}\s*[=\].]", line)
    ]
    place = [f"line {own}" for own in lines if len(lines) == 1] + [path] * bool(path)
    raise InputError(cause, *place)


def load_settings(path: Path, kind: type[T]) -> T:
    text = load_text(path)
    try:
        return converted(parse_toml(text), kind, text)
    except InputError as error:
        raise error.within(str(path)) from None
