"""A finding is data: a code, a place and values. Its words come from the catalogue."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from grader.transcript.place import Crop, Place
from grader.wording import say

Severity = Literal["error", "carried", "note", "review"]
Stage = Literal["setup", "choices", "arithmetic", "conclusion"]
STAGES: tuple[Stage, ...] = ("setup", "choices", "arithmetic", "conclusion")
Spot = tuple[int, int]
"""A row and a column of a tableau's grid."""

MISTAKES: dict[str, tuple[Stage | None, int]] = {
    "slack-sign": ("setup", 15),
    "slack-on-equality": ("setup", 15),
    "missing-slack": ("setup", 15),
    "missing-artificial": ("setup", 15),
    "no-penalty": ("setup", 15),
    "m-sign": ("setup", 15),
    "slack-penalised": ("setup", 15),
    "not-priced-out": ("setup", 15),
    "miscopied": ("setup", 10),
    "wrong-cost": ("setup", 5),
    "not-improving": ("choices", 15),
    "not-by-rule": ("choices", 5),
    "wrong-ratio": ("choices", 15),
    "wrong-first-row": ("choices", 15),
    "bad-pivot": ("choices", 15),
    "feasible-row-leaves": ("choices", 15),
    "positive-pivot": ("choices", 15),
    "wrong-dual-ratio": ("choices", 15),
    "artificial-reenters": ("choices", 15),
    "stale-label": ("choices", 5),
    "skipped-iteration": ("choices", 5),
    "stopped-early": ("choices", 5),
    "stopped-infeasible": ("choices", 5),
    "no-phase-two": ("choices", 5),
    "phase-two-early": ("choices", 15),
    "arithmetic": ("arithmetic", 15),
    "sign-slip": ("arithmetic", 15),
    "not-divided": ("arithmetic", 15),
    "row-added": ("arithmetic", 15),
    "wrong-multiplier": ("arithmetic", 15),
    "spoiled-row": ("arithmetic", 15),
    "misplaced": ("arithmetic", 15),
    "no-objective-row": ("arithmetic", 15),
    "guessed-cell": ("arithmetic", 15),
    "illegible-cell": ("arithmetic", 15),
    "not-exact": ("arithmetic", 10),
    "wrong-verdict": ("conclusion", 20),
    "misread-answer": ("conclusion", 15),
    "wrong-answer": ("conclusion", 20),
    "objective-sign": ("conclusion", 10),
    "incomplete-answer": ("conclusion", 10),
    "no-answer": ("conclusion", 20),
    "wrong-line": ("setup", 10),
    "wrong-side": ("setup", 10),
    "missing-line": ("setup", 10),
    "missing-vertex": ("setup", 15),
    "infeasible-vertex": ("setup", 15),
    "not-a-corner": ("setup", 15),
    "wrong-gradient": ("choices", 15),
    "level-not-slid": ("choices", 5),
    "wrong-vertex": ("choices", 20),
    "wrong-value": ("arithmetic", 15),
    "missing-value": ("arithmetic", 10),
    "wrong-sense": (None, 25),
    "wrong-objective": (None, 25),
    "wrong-constraint": (None, 25),
    "wrong-relation": (None, 20),
    "wrong-signs": (None, 15),
    "wrong-dual-solution": (None, 40),
    "no-dual-solution": (None, 40),
}
"""Each priced mistake: its stage, if its part has stages, and what it costs by default in
percent of the part."""

CELL_SLIPS = ("arithmetic", "sign-slip", "miscopied")
"""The codes of a wrong cell that has no cause beyond itself."""
CHARGED_ONCE = ("skipped-iteration",)
"""Their cost is due once in a part. Each still loses the steps that it leaves out."""
NOT_DONE = ("part-missing", "no-work", "wrong-method")
STOPPED = ("stopped-early", "stopped-infeasible", "no-phase-two")
MISTAKEN_ANSWERS = ("wrong-answer", "misread-answer", "wrong-vertex", "wrong-verdict")
LONGEST_QUOTE = 80


@dataclass(frozen=True, slots=True)
class Finding:
    """`values` fill the message and hold only what the student wrote. `expected` and
    `calculation` give the right value away. `forfeits` are shares of whole stages, lost for
    work that was not done. `points` is what the finding cost in the end. `place` is that of the
    words that it rests on, or asks about.

    A question has the `doubted` findings that hang on it: those are charged if the transcript is
    confirmed as it is. `crop` is the piece of a picture that it is about. `said` is the key of its
    sentence where that is not its code's, as after an instructor's decision."""

    code: str
    severity: Severity = "error"
    tableau: int | None = None
    row: str | None = None
    column: str | None = None
    values: Mapping[str, object] = field(default_factory=dict)
    spots: tuple[Spot, ...] = ()
    expected: str | None = None
    calculation: str | None = None
    forfeits: Mapping[Stage, Fraction] = field(default_factory=dict)
    points: Fraction = Fraction(0)
    place: Place | None = None
    doubted: tuple["Finding", ...] = field(default=(), repr=False)
    crop: Crop | None = None
    said: str = ""

    @property
    def wording(self) -> str:
        """Its sentence's key in the catalogue."""
        if self.said:
            return self.said
        return "pictures.if-read-rightly" if "suspected" in self.values else f"finding.{self.code}"

    @property
    def working(self) -> str:
        """The right value, after its calculation if there is one."""
        return " = ".join(filter(None, (self.calculation, self.expected)))

    def message(self, lang: str = "en") -> str:
        sentence = say(self.wording, lang, **self.values)
        if self.expected is None:
            return sentence + stop_after(sentence)
        whole = say("finding.with-expected", lang, sentence=sentence, expected=self.working)
        return whole + stop_after(self.working)


def stop_after(text: str) -> str:
    return "" if text.endswith(("…", "?")) else "."


def share_of(*stages: Stage, share: Fraction = Fraction(1)) -> dict[Stage, Fraction]:
    """Forfeits: the same share of these stages, or of all of them."""
    return dict.fromkeys(stages or STAGES, share)


def all_but_conclusion() -> dict[Stage, Fraction]:
    return share_of("setup", "choices", "arithmetic")


def unclear_words(words: str, place: Place | None, *stages: Stage) -> Finding:
    """The question on words that say nothing that can be marked. It holds these stages back."""
    values = {"written": words[:LONGEST_QUOTE]}
    return Finding("unclear-part", "review", values=values, forfeits=share_of(*stages), place=place)


def not_done() -> Finding:
    return Finding("part-missing", forfeits=share_of())
