"""Random terms, played on two courses: one takes each download as it comes, and the other all of
an attempt's work at once. A model of the grades, kept here, checks both."""

import io
import shutil
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from grader.cli.courses import _report
from grader.course import generating
from grader.course.frozen import load_course
from grader.course.overrides.file import Override
from grader.course.overrides.recording import record
from grader.course.workers import Batch
from grader.marking.rubric import hundredths
from grader.simulation.student import simulate
from grader.simulation.style import Style
from grader.variants.dice import Dice
from tests.course.terms import LATE, SENT, dated_zip, grades, table, uploaded
from tests.helpers import Inline, by_label, generate, grade, write

ASSIGNMENT = """[[problems]]
parts = ["simplex"]
text = "max z = 5x1 + 4x2; 3x1 + 2x2 <= {18 + j}; x1 + 4x2 <= {16 + j}"
[rubric]
late_penalty = 10
costs.arithmetic = 5
"""
NAMES = ["Alpha Ann", "Bravo Bob", "Charlie Cat", "Delta Dan"]
SURNAMES = ["Omega", "Sigma", "Kappa", "Theta"]
someone = st.integers(0, 11)


@dataclass
class Pupil:
    """`merit` is the share that their last work earns, and `given` the share set by hand."""

    name: str
    id: int
    merit: Fraction | None = None
    given: Fraction | None = None
    late: bool = False
    day: int = 0
    files: dict = field(default_factory=dict)


def simulated(task, slipped):
    tries = (
        simulate(task, Dice(k), Style(), [("simplex", "arithmetic")] * slipped) for k in range(50)
    )
    return next(filter(None, tries)).text


class Term(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = write(Path(tempfile.mkdtemp()), {"a.toml": ASSIGNMENT})
        self.course, self.twin = self.folder / "batches", self.folder / "at-once"
        self.pupils = [Pupil(name, 500 + k) for k, name in enumerate(NAMES[:2])]
        self.total, self.penalty, self.day, self.last = 10, 10, 0, None
        self.causes = {}
        self.enrol()

    def enrol(self):
        write(self.folder, {"r.csv": "\n".join(["Name", *(own.name for own in self.pupils)])})
        for course in (self.course, self.twin):
            generate(self.folder / "a.toml", course, roster=self.folder / "r.csv")

    def pick(self, k):
        return f"1-{k % len(self.pupils) + 1}", self.pupils[k % len(self.pupils)]

    def sheet(self):
        rows = [
            [
                "Identifier",
                "Full name",
                "Status",
                "Grade",
                "Maximum grade",
                "Last modified (submission)",
            ]
        ]
        for own in self.pupils:
            status = (LATE if own.late else SENT) if own.day else "No submission"
            rows.append([f"Participant {own.id}", own.name, status, "", "30", own.day or "-"])
        return write(self.folder, {"w.csv": table(rows)}) / "w.csv"

    def expected(self, own):
        if own.given is None and own.merit is None:
            return "missing"
        kept = 1 - Fraction(self.penalty, 100) * own.late
        return float(
            hundredths((own.merit * kept if own.given is None else own.given) * self.total)
        )

    def grade(self, submissions=None, **options):
        graded = grade(self.course, submissions, **options)
        assert grades(graded) == list(map(self.expected, self.pupils))
        students = by_label(graded)
        assert all(
            0 <= (own["grade"] or 0) <= own["max_score"] == self.total for own in students.values()
        )
        if (upload := self.course / "graded/moodle-worksheet.csv").exists():
            sent = [float(row["Grade"]) for row in uploaded(upload)]
            assert all(0 <= own <= 30 for own in sent)
            assert len(sent) == sum(own["grade"] is not None for own in students.values())
        with redirect_stdout(out := io.StringIO()), redirect_stderr(io.StringIO()):
            _report(graded)
        printed = {line.split()[0]: line for line in out.getvalue().splitlines() if line[0] == "1"}
        now = {
            k: (own["grade"], own["grade"] is not None and own["max_score"])
            for k, own in students.items()
        }
        changed = {k for k in now if self.last and self.last.get(k, (None, False)) != now[k]}
        assert printed.keys() == changed
        for label, line in printed.items():
            assert any(cause in line for cause in self.causes.get(label, ())), line
        self.last = now
        self.causes = {}

    def because(self, label, cause):
        self.causes.setdefault(
            label, ["new in the course"] * (label not in (self.last or {}))
        ).append(cause)

    @rule(
        sent=st.dictionaries(
            someone,
            st.tuples(st.booleans(), st.booleans(), st.sampled_from("ab")),
            min_size=1,
            max_size=3,
        ),
        whole=st.booleans(),
    )
    def download(self, sent, whole):
        """`whole` is "download all submissions", with everyone's last file in it once more."""
        self.day += 1
        course, files = load_course(self.course), {}
        for label, (slipped, late, name) in {
            self.pick(k)[0]: own for k, own in sent.items()
        }.items():
            own = self.pupils[int(label[2:]) - 1]
            work = simulated(course.paper(course.student(label)).task(), slipped)
            path = f"{own.name}_{own.id}_assignsubmission_file/{name}.txt"
            own.files = {path: (f"Draft {'i' * self.day}\n{work}", self.day)}
            own.merit, own.late, own.day = 1 - Fraction(slipped, 20), own.late or late, self.day
            files |= own.files
            self.because(label, "new work")
        for own in self.pupils if whole else ():
            files |= own.files
        write(self.folder, {f"all/{self.day}.zip": dated_zip(files)})
        self.grade(self.folder / f"all/{self.day}.zip", lms=self.sheet())

    @rule(k=someone, tenths=st.integers(0, 10), by_hand=st.booleans())
    def override(self, k, tenths, by_hand):
        label, own = self.pick(k)
        own.given, score = Fraction(tenths, 10), Decimal(tenths * self.total) / 10
        for course in (self.course, self.twin):
            if by_hand:
                with (course / "overrides.toml").open("a") as stream:
                    stream.write(f'\n[[override]]\nstudent = "{label}"\nscore = {score}\n')
            else:
                record(course, Override(label, score=score))
        self.because(label, "your decision")

    @rule(total=st.sampled_from([5, 10, 12, 100]), penalty=st.sampled_from([0, 10, 50]))
    def change_the_rubric(self, total, penalty):
        for k in range(len(self.pupils)):
            self.because(
                f"1-{k + 1}", "now out of" if total != self.total else "the rubric changed"
            )
        self.total, self.penalty = total, penalty
        rubric = f"[rubric]\ntotal = {total}\nlate_penalty = {penalty}\ncosts.arithmetic = 5"
        write(self.folder, {"r.toml": rubric})
        self.grade(rubric=self.folder / "r.toml")
        grade(self.twin, None, rubric=self.folder / "r.toml")

    @precondition(lambda self: len(self.pupils) < len(NAMES))
    @rule()
    def join(self):
        self.pupils.append(Pupil(NAMES[len(self.pupils)], 500 + len(self.pupils)))
        self.enrol()
        if self.day:
            self.grade(lms=self.sheet())

    @rule(k=someone, surname=st.sampled_from(SURNAMES))
    def rename(self, k, surname):
        label, own = self.pick(k)
        own.name = f"{surname} {own.name.split()[1]}"
        for course in (self.course, self.twin):
            generating.rename(course, label, own.name, Batch(Inline()))

    @rule(k=someone)
    def resit(self, k):
        self.compare()
        label, own = self.pick(k)
        for course in (self.course, self.twin):
            generating.resit(course, label, Batch(Inline()))
        own.merit, own.given, own.late = None, None, False
        self.because(label, "a resit")

    @rule()
    def grade_again(self):
        self.grade()

    def compare(self):
        if self.day:
            at_once = grade(self.twin, self.folder / "all", lms=self.sheet())
            assert grades(at_once) == list(map(self.expected, self.pupils))

    def teardown(self):
        try:
            self.grade()
            self.compare()
        finally:
            shutil.rmtree(self.folder)


@pytest.fixture
def unprinted(monkeypatch):
    """Drawing takes most of a run's time, and has tests of its own."""
    monkeypatch.setattr("grader.render.output.pdf.to_pdf", lambda _: b"%PDF")
    monkeypatch.setattr("grader.forms.sheet.answer_sheet", lambda _: b"PK")


def test_random_terms(unprinted):
    quick = settings(
        phases=[Phase.generate],
        max_examples=25,
        stateful_step_count=14,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Term, settings=quick)
