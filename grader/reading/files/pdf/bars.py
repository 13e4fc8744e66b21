"""Short rules among the text: a fraction's bar, a stroke through a number, or an underline."""

from bisect import bisect_left
from operator import attrgetter
from typing import NamedTuple

from grader.reading.files.pdf.page import Glyph, Page, Rule
from grader.reading.files.signs import quotient, struck

LONGEST_FRACTION_BAR = 90
MOST_RULES = 10_000
_REACH = 24


class _Stack(NamedTuple):
    bar: Rule
    over: list[Glyph]
    under: list[Glyph]


def _hugs(bar: Rule, glyphs: list[Glyph]) -> bool:
    """Whether the bar is as long as the text, as a table's rule is not."""
    width = max(g.right for g in glyphs) - min(g.left for g in glyphs)
    return width > bar.end - bar.start - 4


def _is_parted(stack: _Stack, page: Page) -> bool:
    """Whether a table's rule runs between the two lines, or the bar is itself a cell's side."""
    bar, low = stack.bar, min(g.middle for g in stack.under)
    between = any(
        bar.at + 0.1 < rule.at < low and rule.start < bar.start - 1 and rule.end > bar.end + 1
        for rule in page.level
    )
    sides = [rule.at for rule in page.upright if rule.start - 1 < bar.at < rule.end + 1]
    return between or all(any(abs(x - end) < 1 for x in sides) for end in bar[1:])


def _is_in_line(part: list[Glyph], plain: set[tuple[int, int]]) -> bool:
    return _setting(max(part, key=lambda g: g.size)) in plain


def _setting(glyph: Glyph) -> tuple[int, int]:
    return round(4 * glyph.baseline), round(glyph.size)


def _near(bar: Rule, glyphs: list[Glyph], heights: list[float]) -> list[Glyph]:
    band = glyphs[bisect_left(heights, bar.at - _REACH) : bisect_left(heights, bar.at + _REACH)]
    start, end = 2 * bar.start, 2 * bar.end
    return [g for g in band if start <= g.left + g.right < end]


def _crossed(bar: Rule, near: list[Glyph], margin: float = 0.17) -> list[Glyph]:
    through = [g for g in near if abs(g.middle - bar.at) < margin * g.size]
    return through if through and _hugs(bar, through) else []


def _stack(bar: Rule, near: list[Glyph], page: Page) -> _Stack | None:
    over = [g for g in near if 0.17 * g.size <= bar.at - g.middle < 1.1 * g.size]
    under = [g for g in near if 0.17 * g.size <= g.middle - bar.at < 1.1 * g.size]
    stack = _Stack(bar, over, under)
    return (
        stack
        if over and under and _hugs(bar, over + under) and not _is_parted(stack, page)
        else None
    )


def _spelt(glyphs: list[Glyph]) -> str:
    return "".join(g.text for g in sorted(glyphs, key=lambda g: g.left))


def _with_fractions(glyphs: list[Glyph], stacks: list[_Stack]) -> list[Glyph]:
    """An underlined number has a number under it too, but each stands in line with plain text."""
    stacked = {g for stack in stacks for g in stack.over + stack.under}
    plain = {_setting(g) for g in glyphs if g not in stacked}
    taken: set[Glyph] = set()
    fractions = []
    for bar, over, under in stacks:
        underline = _is_in_line(over, plain) and _is_in_line(under, plain)
        if not underline and taken.isdisjoint(over + under):
            taken.update(over + under)
            text, size = quotient(_spelt(over), _spelt(under)), max(g.size for g in over + under)
            fractions.append(Glyph(text, bar.start, bar.end, bar.at, size))
    return [g for g in glyphs if g not in taken] + fractions


def with_bars(page: Page) -> list[Glyph]:
    """The glyphs, with each fraction as one, and those that are struck out marked."""
    glyphs = sorted(page.glyphs, key=attrgetter("middle"))
    heights = [g.middle for g in glyphs]
    stacks: list[_Stack] = []
    crossed: set[Glyph] = set()
    bars = {rule for rule in page.level if rule.end - rule.start > 1.5}  # Shorter are corners.
    for bar in sorted(bars, key=lambda rule: rule.end - rule.start)[:MOST_RULES]:
        near = _near(bar, glyphs, heights)
        if through := _crossed(bar, near):
            crossed.update(through)
        elif bar.end - bar.start < LONGEST_FRACTION_BAR and (stack := _stack(bar, near, page)):
            stacks.append(stack)
    for left, top, right, bottom in page.strokes[:MOST_RULES]:
        if bottom - top < _REACH:
            slash = Rule((top + bottom) / 2, left + 1, right - 1)
            crossed.update(_crossed(slash, _near(slash, glyphs, heights), margin=0.3))
    glyphs = _with_fractions(glyphs, stacks) if stacks else glyphs
    if not crossed:
        return glyphs
    return [g._replace(text=struck(g.text)) if g in crossed else g for g in glyphs]
