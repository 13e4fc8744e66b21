"""What every page shares: its language, its frame, and the form of a reply to a button."""

import json
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from flask import Response, abort, current_app, jsonify, request
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from grader.course.grading.marks import Work
from grader.course.grading.results import Student
from grader.course.outputs.publishing import Run
from grader.course.outputs.summary import mistake_name
from grader.course.overrides.file import NOBODY, Override, load_overrides
from grader.course.overrides.undoing import entry_key
from grader.course.questions import Question, likely, questions
from grader.marking.findings import Finding
from grader.render.documents.report import points_text, sentence_of
from grader.render.output.html import inline
from grader.resources import TEMPLATES
from grader.transcript.place import Place
from grader.variants.assignment import in_language
from grader.web.desk.currency import in_course, shown_state, with_course
from grader.web.desk.state import desk
from grader.wording import catalogue, languages, say


def lang() -> str:
    return desk().lang or request.accept_languages.best_match(languages(), "en")


def words(key: str, /, **values: object) -> str:
    return say(f"desk.{key}", lang(), **values)


def words_or(key: str, otherwise: str) -> str:
    """For a name from the code, which may have no words of its own."""
    return words(key) if key in catalogue("desk", "en") else otherwise


def points(value: Fraction | float) -> str:
    return points_text(value, lang())


def typeset(finding: Finding) -> Markup:
    return inline(sentence_of(finding, lang()))


def tie(place: Place) -> str:
    """By which the page's script finds the line that a piece of a transcript stands in."""
    return json.dumps(place._asdict(), ensure_ascii=False)


def who(student: Student) -> str:
    return f"{student.label} {student.name}".strip() + f" ({student.told_by})" * bool(
        student.told_by
    )


def student_of(run: Run, label: str) -> tuple[Student, Work | None]:
    labels = [student.label for student in run.results.students]
    at = labels.index(label) if label in labels else abort(404)
    return run.results.students[at], run.works.get(at)


def standing(label: str) -> str:
    student, _ = student_of(desk().sitting.now(), label)
    score = {"score": points(student.score), "most": points(student.max_score)}
    return words(f"now-{student.status}", student=who(student), **score)


def waiting(run: Run) -> list[Question]:
    scored = (w for w in run.works.values() if any(o.settles for o in w.overrides))
    return questions(run.results, {work.paper.variant.label for work in scored})


def described(decision: Override) -> str:
    """One line, as in “Big-M method: score 8”."""
    mend, file = decision.mend, "did-withdraw" if decision.student == NOBODY else "did-file"
    said = [
        decision.transcript and words("did-confirm"),
        decision.mistake and words("did-mistake", name=say(f"mistake.{decision.mistake}", lang())),
        decision.verdict and decision.score is None and words(f"did-{decision.verdict}"),
        mend and words("did-mend", was=mend.was[:40], reads=mend.reads[:40]),
        decision.excerpt and words("did-excerpt"),
        decision.score is not None and words("did-score", score=points(float(decision.score))),
        decision.waive and words("did-waive", code=decision.waive),
        decision.file and words(file, file=decision.file),
        decision.answer and words("did-answer", text=decision.answer),
        decision.accept and words("did-accept"),
        decision.late is not None and words("late" if decision.late else "on-time").lower(),
        decision.comment and words("did-comment", text=decision.comment),
    ]
    part = f"{say(f'part.{decision.part}', lang())}: " if decision.part else ""
    return part + "; ".join(str(own) for own in said if own)


def decisions() -> list[tuple[str, Override]]:
    """Each entry of ``overrides.toml``, with the key that undoes it."""
    run = desk().sitting.now()
    return [(entry_key(k, o), o) for k, o in enumerate(load_overrides(run.folder, run.course))]


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "desk"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"t": words, "points": points, "who": who, "described": described}
    environment.globals |= {"likely": likely, "typeset": typeset, "tie": tie}
    environment.globals["mistake_name"] = lambda code: mistake_name(code, lang())
    environment.globals["say"] = lambda key, **values: say(key, lang(), **values)
    return environment


def fragment(name: str, /, **values: object) -> str:
    return _templates().get_template(f"{name}.html").render(values, lang=lang())


def page(name: str, step: str, /, *, plain: bool = False, about: str = "", **values: object) -> str:
    """A `plain` page asks nothing of the course, which may be busy or broken. One `about` a
    student, by their label, does not go stale through what happens to the others."""
    run = desk().sitting.now() if not plain and desk().is_open else None
    title = run and (in_language(run.course.assignment.title, lang()) or run.course.title)
    markup = fragment(
        name,
        step=step,
        run=run,
        title=title or desk().name,
        course=desk().key,
        state=shown_state(run, about) if run else "",
        token=current_app.config["DESK_TOKEN"],
        languages={own: say("page.language", own) for own in languages()},
        open_questions=len(waiting(run)) if run else 0,
        last=[None, *decisions()][-1] if run else None,
        **values,
    )
    return with_course(markup)


def go(address: str, said: str = "", warnings: Iterable[str] = ()) -> Response:
    """The page's script shows `said`, and the page at `address`; with none, its own again."""
    sentences = [f"{own[:1].upper()}{own[1:].rstrip('.')}." for own in warnings]
    return jsonify(go=address and in_course(address), said=" ".join([said, *sentences]))
