"""A run that was found, as a part's transcript."""

from grader.reading.drafts.draft import Draft, Found, concluded
from grader.reading.work import FoundRun
from grader.transcript.model import PartText, part_named, tableau_method


def run_text(run: FoundRun, part: str, number: int = 1) -> PartText:
    called = tableau_method(run.heading) if run.heading != part else None
    tableaus = tuple(tableau.text for tableau in run.tableaus)
    return concluded(PartText(part_named(part), number, tableaus, called), run.answer)


def draft_tableaus(part: str, found: Found) -> Draft:
    number = found.setting.number
    if run := found.runs.get(part):
        rivals = tuple(run_text(rival, part, number) for rival in run.rivals)
        return Draft(run_text(run, part, number), found, run, run.answer, rivals)
    answer = found.answers.get(part)
    return Draft(concluded(PartText(part_named(part), number), answer), found, answer=answer)
