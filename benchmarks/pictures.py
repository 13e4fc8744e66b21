"""How simulated work fares as screenshots and scans: ``python -m benchmarks.pictures``.

Half of the works are right, and half have one planted mistake. They are tableaus and an answer,
in every layout and language of the simulator.
"""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from statistics import median

from grader.judging.checking import mark_source
from grader.reading.files.detect import read_files
from grader.simulation.pictures import any_look, fonts, picture
from grader.simulation.trial import Trial, rewritten_trials
from grader.variants.dice import Dice

WORKS = 200
SEED = "benchmark"


def pictured_trials(mistakes: int, seed: str) -> Iterator[tuple[Trial, Trial, bytes, float]]:
    """Each work as typed and as a picture, the picture, and the processor time that it took."""
    for k, (typed, _) in enumerate(rewritten_trials(lambda text, *_: text, mistakes, seed)):
        data = picture(typed.submission.text, any_look(Dice(seed, "look", mistakes, k)))
        start = time.process_time()
        result = mark_source(read_files([("work", data)]), typed.task)
        yield typed, typed._replace(result=result), data, time.process_time() - start


def _asked_at_its_place(trial: Trial) -> bool:
    (planted,) = trial.submission.planted
    return any(
        all(
            own is None or str(own).lower() == str(found).lower()
            for own, found in zip(planted[2:], (f.tableau, f.row, f.column), strict=True)
        )
        for f in trial.charged
    )


def accuracy(works: int = WORKS, seed: str = SEED) -> None:
    print(f"  fonts: {', '.join(font.stem for font in fonts())}")
    seconds = []
    for mistakes, kind in enumerate(("right works", "works with a planted mistake")):
        counts: Counter[str] = Counter()
        for _, trial, _, spent in islice(pictured_trials(mistakes, seed), works // 2):
            result = trial.result
            seconds.append(spent)
            counts["are charged"] += any(f.severity == "error" for f in trial.charged)
            counts["have points held back"] += result.score < result.max_score
            if mistakes:
                counts["raise a question"] += result.needs_review
                counts["raise it at the mistake's place"] += _asked_at_its_place(trial)
            else:
                clean = result.score == result.max_score and not result.needs_review
                counts["get full marks with no question"] += clean
        for what, count in counts.items():
            print(f"  of {works // 2} {kind}, {count} {what}", flush=True)
    print(f"  processor time a work: median {median(seconds):.1f} s, most {max(seconds):.1f} s")


if __name__ == "__main__":
    accuracy(*map(int, sys.argv[1:2]))
