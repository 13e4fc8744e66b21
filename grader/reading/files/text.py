"""Markdown and LaTeX, in a file of their own or pasted into a document, as the text they show."""

import re

from grader.reading.files.signs import struck

_ENVIRONMENT = (
    r"\\begin\{(tabular[x*]?|longtable|array|[pbv]?matrix|NiceTabular|cases|align\w*\*?|gather\w*\*?|eqnarray\*?)\}"
    r"((?:(?!\\begin\{)[\s\S])*?)\\end\{\1\}"
)
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_RULES = (
    r"\\(?:hline|hdashline|boldmath|(?:top|mid|bottom)rule|centering|noindent|item|newpage|small)\b"
    rf"|\\(?:cline|hhline|cmidrule|(?:cell|row|column)?color|textcolor|label|vspace\*?|hspace\*?)(?:\[\w*\])?{_GROUP}"
)
_SPANNING = rf"\\multi(column|row)\s*\{{(-?\d{{1,2}})\}}\s*(?:{_GROUP}|\*)\s*({_GROUP})"
_ROW_END = r"\\\\(?:\[[^\]]*\])?|\\tabularnewline"
# A row of a matrix as NumPy prints it.
_PRINTED_ROW = re.compile(
    r"(?m)^ ?(?:array\(|  +)?\[\[? *((?:-?\d[\d.e+-]*,? +){3,}-?\d[\d.e+-]*) *\]\]?[,)]?$"
)
_PASTED = re.compile(r"\\begin\{|\| *\*\*")
_STRUCK = (
    r"(?<![\w~}$])~~([^\s~\\][^~\\\n]{0,300}|\$[^$~\n]{1,300}\$)~~"
    r"|<(?:s|del|strike)>(.{0,300}?)</(?:s|del|strike)>"
    r"|<span [^<>]{0,200}line-through[^<>]{0,200}>([^<>]*)</span>"
    rf"|\\(?:[bx]?cancel|[sx]out|st|enclose\{{\w*strike\}})(?![a-z]) *(?:(\d)|(?=\{{)({_GROUP}))"
)
_UNSEEN = (
    rf"\\[hv]?phantom *{_GROUP}|<span [^<>]{{0,200}}display: ?none[^<>]{{0,200}}>[^<>]*</span>"
    r"|<!--(?:(?!<!--)[\s\S])*?-->|\\iffalse\b(?:(?!\\iffalse)[\s\S])*?\\fi\b"
    r"|\\begin\{comment\}(?:(?!\\begin\{comment)[\s\S])*?\\end\{comment\}"
)
_DONE = "\0"
_HEADING = r"\\(?:(?:sub)*section\*?|paragraph|caption|textbf|emph)\{([^{}]*)\}"


def _stroke(match: re.Match[str]) -> str:
    return struck(re.sub(r"^\{(.*)\}$", r"\1", "".join(match.groups(""))))


def with_strokes(text: str) -> str:
    """Without what the markup hides, and with what it strikes out marked."""
    if not re.search(r"~~|[\\<]", text):
        return text
    text = re.sub(rf"\\cancelto({_GROUP})", r"\1\\cancel", text)
    shown = re.sub(_UNSEEN, lambda match: "\n" * match[0].count("\n"), text)
    return re.sub(_STRUCK, _stroke, shown)


def _cell(match: re.Match[str]) -> str:
    return match[3][1:-1] + "&" * (int(match[2]) - 1 if match[1] == "column" else 0)


def _environment(match: re.Match[str]) -> str:
    """Rows become lines and cells take tabs. Blank lines keep the line numbers after it true."""
    name, body = match.groups()
    if _DONE in body:
        return body.replace("&", " ")  # It only holds other tables in place.
    if name.startswith(("tabular", "longtable", "array", "Nice")):
        body = re.sub(rf"^(?:\[\w\])?(?:\s*{_GROUP}){{{1 + (name[-1] in 'x*')}}}", "", body)
    if not re.search(_ROW_END, body):
        # Markdown eats one of two backslashes, so these end a row. Elsewhere they are in a cell.
        body = re.sub(r"\\newline|\\(?=\s)", r"\\\\", body)
    rows = []
    for row in re.split(_ROW_END, re.sub(_SPANNING, _cell, body)):
        cells = [re.sub(r"^\{([^{}]*)\}$", r"\1", " ".join(c.split())) for c in row.split("&")]
        equation = name.startswith(("cases", "align", "gather", "eqn")) or "=" in cells
        rows += [(" " if equation else "\t").join(cells)] * any(cells)
    if (
        name in ("pmatrix", "bmatrix")
        and "&" not in body
        and all(re.search(r"\d", r) for r in rows)
    ):
        return f"({'; '.join(rows)})" + "\n" * match[0].count("\n")  # A vector, written downwards.
    return f"{_DONE}\n" + "\n".join(rows) + "\n" * max(1, match[0].count("\n") - len(rows))


def _without_latex(text: str) -> str:
    if "\\documentclass" in text or "\\begin{tabular" in text:
        text = re.sub(r"(?<!\\)%.*", "", text)
    preamble, found, body = text.partition("\\begin{document}")
    body = body.partition("\\end{document}")[0]
    text = re.sub(_RULES, "", "\n" * preamble.count("\n") + body if found else text)
    for _ in range(3):
        text = re.sub(_ENVIRONMENT, _environment, text)
    text = text.replace(_DONE, "")
    text = re.sub(
        r"\\(?:begin|end)\{[^{}]*\}(?:\[\w*!?\])?|\\[\[\]]|\\left\\\{|\\right\.", "", text
    )
    return re.sub(_HEADING, r"\1", text).replace("\\\\", "").replace("~", " ").replace("$$", "")


def has_markup(text: str) -> bool:
    """Whether a chatbot's tables were pasted into a document as they came."""
    return bool(_PASTED.search(text))


def without_markup(text: str) -> str:
    text = with_strokes(text)
    # Spaces take the place of Markdown's quotation marks, so that columns stay in line.
    text = re.sub(r"(?m)^ {0,3}>[ >]*(?!=)", lambda match: " " * len(match[0]), text)
    if "\\begin{" in text:
        text = _without_latex(text)
    text = _PRINTED_ROW.sub(lambda match: re.sub(r"[\s,]+", "\t", match[1].strip()), text)
    # Markdown's emphasis and fences, and Excel's note of its separator.
    text = re.sub(r"\*\*(?=\S)(.+?)\*\*|__(?=[^\s_])(.+?)__", r"\1\2", text)
    text = re.sub(
        r"(?m)^```.*|`|</?(?:su[bp]|b|i|u|mark|strong|em|span)\b[^<>]{0,200}>|\Asep=.$", "", text
    )
    return re.sub(r"<br ?/?>|&nbsp;", " ", text).replace("\\*", "*").replace("\\_", "_")
