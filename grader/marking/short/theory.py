"""Marking verdicts on statements of theory."""

from fractions import Fraction

from grader.marking.findings import Finding, not_done, share_of
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.transcript.model import PartText


def mark_theory(text: PartText, setting: Setting) -> Part:
    """A statement that is given both verdicts has none."""
    if not text.verdicts:
        return setting.part(text, [not_done()])
    truth, findings, written = setting.task.theory, [], []
    lost = share_of(share=Fraction(1, len(truth)))
    for number, true in enumerate(truth, 1):
        said = {own.true for own in text.verdicts if own.number == number}
        if len(said) == 1:
            written.append(f"{number}: {'+' if True in said else '−'}")
        if said != {true}:
            code = "wrong-statement" if len(said) == 1 else "unanswered"
            findings.append(Finding(code, values={"number": number}, forfeits=lost))
    return setting.part(text, findings, written=tuple(written))
