r"""A typed line in plain notation: no comments, no LaTeX, no leftovers of a word processor.

>>> flat(r"2x_{1} &+ \frac{3}{2} x_2 \le 17 \tag{1} \\ % flour", Dialect(latex=True)).split()
['2x1', '+', '⟮3⟯/⟮2⟯', 'x2', '<=', '17', '¶']
"""

import re
from typing import NamedTuple

from grader.lp.expression import MAX_DEPTH
from grader.lp.notation import plain
from grader.vocabulary import any_of

BREAK = "¶"
INDEX_COMMA = "ˌ"
"""Joins the indices of x_{1,2}. It is a letter to a pattern, so the name stays whole."""
# Braces and backslashes that are left over get look-alikes, which `plain` leaves alone.
_KEPT = str.maketrans("{}\\", "❴❵⧵")
_SYMBOL_FONT = str.maketrans(
    {chr(0xF000 + ord(sign)): sign for sign in " ()*+,-./0123456789:;<=>[]"}
    | {"\uf0a3": "≤", "\uf0b3": "≥", "\uf0ae": "→", "®": "→", "\uf0de": "→", "\uf0a5": "∞"}
    | {"\uf0b4": "*", "\uf0d7": "*", "\uf0ce": "∈", "\uf0bc": "…"}
    | dict.fromkeys("\uf07b\uf07d\uf0ec\uf0ed\uf0ee\uf0ef\uf0fc\uf0fd\uf0fe", BREAK)
    | {"\u0305": "", "\u0304": "", "¯": "", "`": "", "~": " ", "&": "  "}
    | {"↦": "→", "➔": "→", "⟹": "→", "∊": "∈", "ϵ": "∈", "⋯": "…"}
    | dict.fromkeys("⎧⎨⎩⎪⎫⎬⎭█┤", BREAK)
)
# Word's bullets in plain text, and the pieces of its tall brace without their font.
_BULLET = re.compile(r"^\s*(?:[•◦▪▫■□●○‣➢✓\uf0a7\uf0b7\uf0d8]|o(?=\t\w))")
_BRACE = re.compile(r"^\s*[ìíîï]+(?![^\W\d_]{2})")
_RAISED = "[⁰¹²³⁴-⁹]"
_NUMERATOR = re.compile(rf"(?<!{_RAISED}){_RAISED}+(?=⁄|/[₀-₉])")
_LOOKALIKES = str.maketrans("асеорхуіјХ", "aceopxyijX")
_COMMANDS = {
    **dict.fromkeys(("le", "leq", "leqslant", "leqq"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant", "geqq"), ">="),
    **dict.fromkeys(("to", "rightarrow", "longrightarrow", "Rightarrow", "mapsto"), "->"),
    **dict.fromkeys(("Longrightarrow", "implies"), "->"),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc"), "..."),
    **dict.fromkeys(("quad", "qquad", "hfill", "enspace"), "  "),
    **dict.fromkeys((",", ";", ":", " "), " "),
    **dict.fromkeys(("\\", "cr", "newline", "item", "[", "]"), BREAK),
    **dict.fromkeys(("displaystyle", "textstyle", "nonumber", "notag", "hline", "noindent"), ""),
    **dict.fromkeys(("bf", "rm", "it", "!", "(", ")", "$", "systeme"), ""),
    **{"min": " min ", "max": " max ", "infty": "∞", "in": "∈", "forall": "∀", "div": "/"},
    **{"lt": "<", "gt": ">", "gtrless": "≷", "lessgtr": "≷", "zeta": "z", "xi": "w", "R": "R"},
    **{"{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "%": "%", "Delta": "Δ", "theta": "θ"},
    **{"alpha": "α", "beta": "β", "lambda": "λ", "mu": "μ", "varphi": "φ", "phi": "φ"},
}
_TEXT_FONTS = "text|textrm|textit|textbf|textnormal|mbox|hbox|emph|operatorname|intertext"
_MATH_FONTS = "mathrm|mathbf|mathit|mathsf|mathbb|mathcal|mathop|boldsymbol|bm|vec|bar|overline"
_UNPRINTED = "label|tag|(?:text)?color|[hv]space|[hv]?phantom"
TAKES_ARGUMENT = rf"\\(?:begin|end|underset|{_TEXT_FONTS}|{_MATH_FONTS}|{_UNPRINTED})\*?"
_LATEX = re.compile(
    rf"\\\\|_\{{|{TAKES_ARGUMENT}\{{|\\(?:[lg]eq?|[lg]eqslant|to|max|min)(?![a-z])|\\[dt]?frac"
)
_ARGUMENT = r"\s*\{([^{}]*)\}"
_ENVIRONMENT = re.compile(
    r"\\begin\{(?:array|alignat\*?|alignedat|tabular)\}\s*(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\\(?:begin|end)\{[^{}]*\}|\\\\\s*\[-?[\d.]+\s*[a-z]{2}\]"
)


class Dialect(NamedTuple):
    """In a solver's file, < means <=. `sections` are those of CPLEX and LINDO, closed by End."""

    latex: bool = False
    sections: bool = False
    lindo: bool = False
    lp_solve: bool = False

    @property
    def solver(self) -> bool:
        return self.sections or self.lindo or self.lp_solve


def exact(text: str) -> str:
    """In brackets that are sure to be arithmetic, never an equation's number."""
    return f"⟮{text}⟯"


def dialect_of(text: str) -> Dialect:
    if _LATEX.search(text):
        return Dialect(latex=True)
    ended = bool(re.search(rf"(?m)^[ \t]*{any_of('problem.end')}[ \t]*\r?$", text))
    lindo = re.search(r"(?m)^[ \t]*(?:MAX|MIN)[ \t][^=\n]*$", text) and (
        ended
        or re.search(r"(?ms)^[ \t]*(?:ST|S\.T\.|SUBJECT TO)\b.*?[^-=][<>](?!=)", text[:100_000])
    )
    lp_solve = re.search(r"(?im)^[ \t]*(?:max|min)\w*:[^;=]*;", text)
    return Dialect(False, ended, bool(lindo), bool(lp_solve))


def without_block_comments(text: str) -> str:
    """Blanked out, so that lines and columns stay where they were."""
    return re.sub(
        r"(?s)/\*.*?(\*/|\Z)", lambda m: re.sub(r"[^\n]", " ", m[0]) if m[1] else m[0], text
    )


def _without_comment(line: str, dialect: Dialect) -> str:
    marks = [r"#", r"//(?!\s*\d)", r"(?<![^\s;])!(?!=)", r"^\s*%"]
    if dialect.latex:
        marks.append(r"(?<![\d\\])(?<!\d )%")
    else:
        marks.append(r"\\" if dialect.sections else r"^\s*\\[ *]")
    return re.split("|".join(marks), line, maxsplit=1)[0]


def _fraction(match: re.Match[str]) -> str:
    top, bottom = ((match[k] or match[k + 1] or "").strip() for k in (1, 3))
    whole = re.search(
        r"(?<![\w.,])\d+ ?$", match.string[max(0, match.start() - 30) : match.start()]
    )
    if whole and (top + bottom).isdigit():
        return f" {top}/{bottom} "
    return f"{exact(top)}/{exact(bottom)}"


def _under_sense(match: re.Match[str]) -> str:
    """What stands under max lists the variables. A condition there is a statement of its own."""
    condition = re.search(r"[<>≤≥∈]|\\(?:[lg]e|in)", match["under"] or "")
    return f"{match['under']};" * bool(condition) + f" {match['sense']} "


def _subscript(match: re.Match[str]) -> str:
    index = re.sub(r"\s", "", match[1])
    if re.fullmatch(r"[ijk](?:,[ijk])+", index):
        return index.replace(",", "")
    return index.replace(",", INDEX_COMMA) if re.fullmatch(r"[\w,]+|\+", index) else match[0]


def _without_latex(line: str) -> str:
    line = _ENVIRONMENT.sub(BREAK, line.replace("{,}", ",")).replace("\\\\", BREAK)
    line = re.sub(r"\\(?:left|right|[bB]igg?[lr]?)(?![a-z])\s*\.?|\\limits", "", line)
    line = re.sub(r"\\overline\s*\{\s*(\d+)\s*[,;]\s*(\w+)\s*\}", r"\1..\2", line)
    line = re.sub(r"(?<=_)\s*\{?\\(max|min)\}?", r"\1", line)
    sense = r"\\?(?P<sense>max|min)"
    for _ in range(MAX_DEPTH):
        before = line
        line = re.sub(rf"\\(?:{_UNPRINTED})\*?{_ARGUMENT}", " ", line)
        line = re.sub(rf"\\(?:{_TEXT_FONTS})\*?{_ARGUMENT}", r" \1 ", line)
        line = re.sub(rf"\\(?:{_MATH_FONTS}){_ARGUMENT}", r"{\1}", line)
        line = re.sub(r"\{(\w+)\}(?=\s*[_^])|(?<=[{∈])\{(\w+)\}", lambda m: m[1] or m[2], line)
        line = re.sub(rf"{sense}\s*_\s*(?:\{{(?P<under>[^{{}}]*)\}}|\w\b)", _under_sense, line)
        line = re.sub(
            rf"\\underset\{{(?P<under>[^{{}}]*)\}}\{{\s*{sense}\s*\}}", _under_sense, line
        )
        line = re.sub(rf"(?<!max)(?<!min)(?<=\w) ?_{_ARGUMENT}", _subscript, line)
        line = re.sub(r"\^\s*\{([\w*+]*)\}", r"^\1", line)
        pair = rf"(?:{_ARGUMENT}|\s*(\w))" * 2
        line = re.sub(rf"\\(?:[dtcs]|nice)?frac{pair}", _fraction, line)
        if line == before:
            break
    # Braces that only space a sign: {}+{} and {-}.
    line = re.sub(r"(?<![_^\\])\{\s*([-+=]?)\s*\}", r" \1", line)
    line = re.sub(r"\\([A-Za-z]+|.)", lambda m: _COMMANDS.get(m[1], m[0]), line)
    return re.sub(
        r"(?<![^\W\d])([A-Za-z])_(?=\w)", r"\1", re.sub(r"\{([^\W\d]\w*)\}", r" \1 ", line)
    )


def _one_script(match: re.Match[str]) -> str:
    """A word typed on two keyboards, such as mах or хj, is Latin."""
    latin = match[0].translate(_LOOKALIKES)
    mixed = re.search("[A-Za-z]", match[0]) or latin in ("xi", "xj")
    return latin if mixed and latin.isascii() else match[0]


def flat(line: str, dialect: Dialect) -> str:
    line = _without_comment(line, dialect)
    if dialect.latex or "\\" in line:
        line = _without_latex(line)
    line = _BULLET.sub("*", _BRACE.sub(BREAK, line))
    if not line.isascii():
        # Outside a word, a soft hyphen may be a PDF's minus, so it must not vanish.
        line = re.sub(r"(?<![^\W\d_])\xad", "\ufffd", line)
        line = _NUMERATOR.sub(lambda m: f" {plain(m[0])}", line)
        # Word's Symbol font, pasted as plain text, gives £ for ≤ and ³ for ≥.
        line = re.sub(r"(?<=\w )³(?= ?-?\d)", "≥", re.sub(r"(?<=\w )£(?= -?\d)", "≤", line))
        line = re.sub("[⁰¹²³⁴-⁹ⁿ]+", r"^\g<0>", line)
        line = re.sub(r"[^\W\d_]{2,}", _one_script, line)
        line = re.sub(r"(?<!\w)\u0456(?=\s*[=∈])", "i", line)
    line = re.sub(r"(?<=[\w)])\s?\*\*\s?(?=\d)", "^", line).replace("**", "")
    line = plain(line.replace("\t", "  ").translate(_SYMBOL_FONT).translate(_KEPT))
    line = re.sub(r"(?<!\w)([A-Za-z])_?(max|min)(?=\s*=)", r"\1 \2", line)
    line = re.sub(
        r"(?<!\w)[A-Za-z]\d(?:,\d)+(?=\s*>=\s*0)", lambda m: m[0].replace(",", INDEX_COMMA), line
    )
    interval = (
        r"(?<!\w)(\w+)\s*∈\s*(?:\[|\((?=-∞))([^][;]+?)(?:;|, |,(?!.*[;,]))([^][;]+?)(?:\]|(?<=∞)\))"
    )
    return re.sub(interval, r"\2 <= \1 <= \3", line) if "∈" in line else line
