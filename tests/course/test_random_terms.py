"""Random terms, played on two courses: one takes each download as it comes, and the other all of
an attempt's work at once. A model of the grades, kept here, checks both."""

import io
import re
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
from grader.course.inbox.files import digest_of
from grader.course.overrides.file import Override
from grader.course.overrides.recording import record
from grader.course.workers import Batch
from grader.marking.rubric import hundredths
from grader.simulation.student import simulate
from grader.simulation.style import Style
from grader.variants.dice import Dice
from grader.web.desk.app import create_app
from grader.web.desk.state import Desk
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
COPIES = ["{}.txt", "week/{} (2).txt", "{} final.md"]
someone = st.integers(0, 11)


@dataclass
class Pupil:
    """`merit` is the share that their last work earns, and `given` the share set by hand.
    `unread` says that their last file cannot be read, and `unseen` that nobody has scored it.
    `sent` holds all the work that they ever sent."""

    name: str
    id: int
    merit: Fraction | None = None
    given: Fraction | None = None
    late: bool = False
    day: int = 0
    files: dict = field(default_factory=dict)
    sent: list = field(default_factory=list)
    unread: bool = False
    unseen: bool = False
    left: bool = False

    @property
    def email(self):
        return f"s{self.id}@example.org"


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
        self.causes, self.lost, self.page = {}, None, None
        self.enrol()
        self.desk = create_app(Desk(self.course, Inline()), "token").test_client()

    def enrol(self):
        rows = [[own.name, own.email] for own in self.pupils if not own.left]
        write(self.folder, {"r.csv": table([["Name", "Email"], *rows])})
        for course in (self.course, self.twin):
            generate(self.folder / "a.toml", course, roster=self.folder / "r.csv")

    def pick(self, k):
        present = [(f"1-{at}", own) for at, own in enumerate(self.pupils, 1) if not own.left]
        return present[k % len(present)]

    def sheet(self):
        rows = [
            [
                "Identifier",
                "Full name",
                "Email address",
                "Status",
                "Grade",
                "Maximum grade",
                "Last modified (submission)",
            ]
        ]
        for own in (own for own in self.pupils if not own.left):
            status = (LATE if own.late else SENT) if own.day else "No submission"
            who = [f"Participant {own.id}", own.name, own.email]
            rows.append([*who, status, "", "30", own.day or "-"])
        return write(self.folder, {"w.csv": table(rows)}) / "w.csv"

    def expected(self, own):
        if own is self.lost or (own.unseen and (own.given is None or own.merit is not None)):
            return "review"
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
            sent = {row["Email address"]: float(row["Grade"]) for row in uploaded(upload)}
            due = {
                own.email: student["grade"] * 30 / self.total
                for own, student in zip(self.pupils, students.values(), strict=True)
                if student["grade"] is not None and not own.left
            }
            assert sent == pytest.approx(due, abs=0.01)
        with redirect_stdout(out := io.StringIO()), redirect_stderr(io.StringIO()):
            _report(graded)
        printed = {line.split()[0]: line for line in out.getvalue().splitlines() if line[0] == "1"}
        now = {
            k: (own["status"], own["grade"], own["grade"] is not None and own["max_score"])
            for k, own in students.items()
        }
        absent = ("missing", None, False)
        changed = {k for k in now if self.last and self.last.get(k, absent) != now[k]}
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
            own.sent.append(own.files[path][0])
            own.unread = own.unseen = False
            files |= own.files
            self.because(label, "new work")
        for own in self.pupils if whole else ():
            files |= {} if own.left else own.files
        self.take_in(files)

    def take_in(self, files):
        write(self.folder, {f"all/{self.day}.zip": dated_zip(files)})
        self.grade(self.folder / f"all/{self.day}.zip", lms=self.sheet())

    @rule(k=someone)
    def send_something_unreadable(self, k):
        self.grade()
        label, own = self.pick(k)
        self.day += 1
        path = f"{own.name}_{own.id}_assignsubmission_file/final.pdf"
        own.files = {path: (f"%PDF-1.4 cut short on day {self.day}", self.day)}
        own.unread, own.unseen, own.day = True, True, self.day
        self.because(label, "new work")
        self.take_in(own.files)

    def give_a_copy(self, label, text, name):
        self.day += bool(self.day)
        place = self.folder / f"copy-{self.day}"
        self.grade(write(place, {name.format(label): text}))

    @rule(k=someone, which=someone, name=st.sampled_from(COPIES))
    def give_a_renamed_copy(self, k, which, name):
        """Of any work that was ever sent, though it has been replaced or a resit has ended it."""
        label, own = self.pick(k)
        if own.sent:
            self.give_a_copy(label, own.sent[which % len(own.sent)], name)

    @rule(k=someone, name=st.sampled_from(COPIES))
    def lose_a_copy_and_give_it_again(self, k, name):
        label, own = self.pick(k)
        if own.merit is None or own.given is not None or own.unread:
            return
        (self.course / "received" / digest_of(own.sent[-1].encode())).unlink()
        self.lost = own
        self.because(label, "copy of this work is missing")
        self.grade()
        self.lost = None
        self.because(label, "is settled")
        self.give_a_copy(label, own.sent[-1], name)

    @precondition(lambda self: len(self.pupils) < len(NAMES))
    @rule(k=someone)
    def leave_as_a_namesake_joins(self, k):
        self.compare()
        _, own = self.pick(k)
        own.left = True
        self.admit(own.name)

    def open_page(self, label):
        page = self.desk.get(f"/student/{label}?token=token").text
        state = re.search(r'data-state="(.*?)"', page)[1]
        return label, {"X-Desk-Token": "token", "X-Desk-State": state}

    def save(self, page, score):
        label, headers = page
        fields = {"student": label, "score": str(score)}
        return self.desk.post("/save", data=fields, headers=headers).status_code

    @rule(k=someone, tenths=st.integers(0, 10))
    def save_on_one_of_two_pages(self, k, tenths):
        """The other page stays open, to be tried again after whatever comes next."""
        label, own = self.pick(k)
        first, second = self.open_page(label), self.open_page(label)
        own.given, score = Fraction(tenths, 10), Decimal(tenths * self.total) / 10
        stale = [second, *filter(None, [self.page])]
        assert [self.save(page, score) for page in (first, *stale)] == [200] + [409] * len(stale)
        record(self.twin, Override(label, score=score))
        own.unseen, self.page = False, second
        self.because(label, "your decision")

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
        own.unseen = False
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
        self.admit(NAMES[len(self.pupils)])

    def admit(self, name):
        self.pupils.append(Pupil(name, 500 + len(self.pupils)))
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
        own.unread = own.unseen = False
        self.because(label, "a resit")

    @rule()
    def grade_again(self):
        self.grade()

    def compare(self):
        if self.day:
            at_once = grade(self.twin, self.folder / "all", lms=self.sheet())
            for own, found in zip(self.pupils, grades(at_once), strict=True):
                # This course cannot know whether a score came before an unreadable file.
                assert found == self.expected(own) or (own.unread and own.given is not None)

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
