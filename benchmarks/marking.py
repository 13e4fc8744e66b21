"""How often the marker is right about simulated work whose mistakes are known."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import get_args

from benchmarks.timing import report, side_by_side
from grader.fitting.run import fit_run
from grader.judging.checking import mark_source
from grader.reading.files.detect import read_files
from grader.simulation.reports import REWRITINGS, buried
from grader.simulation.style import Book
from grader.simulation.trial import (
    Trial,
    book_trials,
    part_trials,
    rewritten_trials,
    trials,
    whole_trials,
)

WORKS = 2000
REWRITTEN = 100
PARTS = 300
IN_A_BOOK = 200
SEED = "benchmark"


def accuracy() -> None:
    _shares(lambda mistakes: islice(trials(mistakes, SEED), WORKS))


def parts() -> None:
    for part in ("dual-simplex", "ranges"):
        print(f" {part}")
        _shares(lambda mistakes, part=part: islice(part_trials(part, mistakes, SEED), PARTS))


def whole() -> None:
    _shares(lambda mistakes: islice(whole_trials(mistakes, SEED), PARTS), most=1)


def _figures(trial: Trial, mistakes: int) -> dict[str, bool]:
    if mistakes == 0:
        found = {
            "lose no point": trial.result.score == trial.result.max_score and not trial.charged
        }
    elif mistakes == 1:
        found = {
            "are charged once, at the right place": trial.charged_once,
            "get the right name": trial.named,
        }
    else:
        found = {"have both found": trial.all_found}
    return found | {"raise no question": not trial.result.needs_review}


def _shares(works: Callable[[int], Iterable[Trial]], most: int = 2) -> None:
    """Each work as its text, and as its own transcript."""
    for mistakes in range(most + 1):
        counts: Counter[str] = Counter()
        total = 0
        for trial in works(mistakes):
            total += 1
            for form, own in (("as text", trial), ("as transcripts", trial.by_transcript())):
                figures = _figures(own, mistakes)
                counts.update({f"{what} {form}": int(holds) for what, holds in figures.items()})
            same = trial.result.needs_review or trial.as_transcribed().score == trial.result.score
            counts["raise a question, or score the same once transcribed"] += same
        for what, count in counts.items():
            print(
                f"  of {total} works with {mistakes} mistake(s), "
                f"{count} {what} ({count / total:.2%})",
                flush=True,
            )


def rewritten() -> None:
    """Whether the tableaus' findings are those of the same work plainly written."""
    for name, rewriting in REWRITINGS.items():
        for mistakes in (0, 1):
            counts: Counter[str] = Counter()
            for plain, other in islice(rewritten_trials(rewriting, mistakes, SEED), REWRITTEN):
                same = plain.in_tableaus == other.in_tableaus
                counts["same" if same else "asked" if other.result.needs_review else "other"] += 1
            print(
                f"  of {REWRITTEN} works with {mistakes} mistake(s), {name}: "
                f"{counts['same']} get the same findings, {counts['asked']} a question, "
                f"{counts['other']} other findings",
                flush=True,
            )


def books() -> None:
    """The layouts that courses teach, in each method by turns."""
    for book in get_args(Book):
        for mistakes in (0, 1):
            sample = list(islice(book_trials(book, mistakes, SEED), IN_A_BOOK))
            fair = sum(own.charged_once for own in sample)
            asked = sum(own.result.needs_review for own in sample)
            print(
                f"  {book}: of {IN_A_BOOK} works with {mistakes} mistake(s), {fair} are charged "
                f"for just those, and {asked} raise a question",
                flush=True,
            )


def repeats() -> None:
    """Work in which one tableau, the first or the last, is written over and over."""
    (trial,) = islice(book_trials("taha", 0, SEED), 1)
    heading, *tableaus, answer = trial.submission.text.split("\n\n")[:-1]

    def marking(text: str) -> Callable[[], object]:
        def run() -> None:
            fit_run.cache_clear()
            mark_source(read_files([("work.txt", text.encode())]), trial.task)

        return run

    for which, before in (("first", []), ("last", tableaus[:-1])):
        copy = tableaus[len(before)]
        texts = ("\n\n".join([heading, *before, *[copy] * n, answer]) for n in (19, 190, 2000))
        few, many, too_many = side_by_side(*map(marking, texts), rounds=5)
        report(f"190 copies of the {which} tableau, over 19", many, few, most=12)
        report("refusing 2,000 copies, over marking 190", too_many, many, most=2)


def length() -> None:
    """A report, and the same followed by others on other problems, to ten times its lines."""
    reports = [own for _, own in islice(rewritten_trials(buried, 0, SEED), 60)]
    texts = [own.submission.text.splitlines() for own in reports]
    rest = [line for text in texts[10:] for line in text]

    def marking(times: int) -> Callable[[], None]:
        files = ["\n".join((own + rest)[: len(own) * times]).encode() for own in texts[:10]]

        def run() -> None:
            for own, data in zip(reports, files, strict=False):
                mark_source(read_files([("work.txt", data)]), own.task)

        return run

    times = side_by_side(marking(10), marking(1), rounds=3)
    report("10 reports ten times as long, over those reports", *times, most=12)
