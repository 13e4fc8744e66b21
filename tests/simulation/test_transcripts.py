"""What holds of every simulated work's own transcript. ``make bench`` takes larger samples."""

import json
from functools import cache
from itertools import islice

from grader.parts import KINDS
from grader.simulation.trial import trials, whole_trials
from grader.transcript.loading import load_transcript
from grader.variants.dice import Dice
from tests.simulation.mangling import mangled, reported


@cache
def sample(mistakes):
    """Works of one part, and then whole ones."""
    single, whole = (own(mistakes, "own", problems=2) for own in (trials, whole_trials))
    return [*islice(single, 100 if mistakes else 30), *islice(whole, 20)]


def test_the_sample_has_every_kind_of_part_and_of_tableau():
    parts = [part for trial in sample(0) + sample(1) for part in trial.submission.transcript.parts]
    assert {part.part for part in parts} == set(KINDS)
    labels = {t.objective[0].label if t.objective else "" for p in parts for t in p.tableaus}
    assert {"z", "Δ", "m+1", "-z", ""} <= labels


def test_right_work_loses_nothing_and_raises_no_question():
    marked = [trial.by_transcript() for trial in sample(0)]
    assert [
        t.submission.text for t in marked if t.charged or t.result.score < t.result.max_score
    ] == []


def test_one_mistake_is_charged_once_in_its_place_with_no_question():
    marked = [trial.by_transcript() for trial in sample(1)]
    assert [t.submission.text for t in marked if t.result.needs_review] == []
    assert sum(t.charged_once for t in marked) >= 0.99 * len(marked)


def test_a_transcript_survives_json():
    for trial in sample(0) + sample(1):
        own = trial.submission.transcript
        assert load_transcript(json.dumps(own.to_json())) == own


def test_a_work_with_no_question_scores_the_same_once_transcribed():
    sure = [trial for trial in sample(0)[::2] + sample(1)[::2] if not trial.result.needs_review]
    assert len(sure) > 75
    for trial in sure:
        again = trial.as_transcribed()
        assert [p.score for p in again.parts] == [p.score for p in trial.result.parts]
        assert not again.needs_review


def test_any_valid_transcript_is_marked_and_reported():
    for k, trial in enumerate(sample(0) + sample(1)[::2]):
        for told in reported(mangled(trial.submission.transcript, Dice("mangled", k)), trial.task):
            assert 0 <= told["score"] <= told["max_score"] == trial.result.max_score
