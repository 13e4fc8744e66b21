"""A course's handouts and keys, drawn by workers and staged."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.course.frozen import Course, file_stem
from grader.course.storage import Staging
from grader.course.workers import Batch
from grader.render.document import Text
from grader.variants.audit import Measured, measure_variant
from grader.variants.variant import Paper, Variant


class Printed(NamedTuple):
    files: dict[str, bytes]
    answers: list[Text]
    measured: list[Measured]


def file_names(variant: Variant) -> list[str]:
    stem = file_stem(variant)
    return [f"handouts/{stem}.pdf", f"handouts/{stem}.xlsx", f"keys/{stem}.pdf"]


def print_student(job: tuple[Paper, bool]) -> Printed:
    """The flag says whether the files are wanted, or only what the class's lists need."""
    from grader.forms.sheet import answer_sheet
    from grader.render.documents.answers import key_document, short_answers
    from grader.render.documents.paper import paper_document
    from grader.render.output.pdf import to_pdf

    paper, wanted = job
    made = (
        (to_pdf(paper_document(paper)), answer_sheet(paper), to_pdf(key_document(paper)))
        if wanted
        else ()
    )
    files = dict(zip(file_names(paper.variant), made, strict=False))
    return Printed(files, short_answers(paper), measure_variant(paper.assignment, paper.variant))


def print_class(papers: Sequence[Paper]) -> bytes:
    from grader.render.documents.paper import paper_document
    from grader.render.output.pdf import to_pdf

    return to_pdf(map(paper_document, papers))


def print_answers(sample: Paper, rows: Sequence[Sequence[Text]]) -> bytes:
    from grader.render.documents.answers import answer_list
    from grader.render.documents.paper import title_of
    from grader.render.output.pdf import to_pdf

    return to_pdf(answer_list(sample, title_of(sample), rows))


def unprintable_names(students: Sequence[tuple[str, str, str]]) -> list[str]:
    """A warning for each label, name and group that the font has no letters for."""
    from grader.render.output.pdf import unprintable

    return [
        f"the PDFs’ font lacks letters of “{text}” ({label}), and prints “?” for them; the answer "
        "sheet and the gradebook have it whole. “rename” can give a student another spelling"
        for text, label in {text: label for label, *own in students for text in own}.items()
        if unprintable(text)
    ]


def print_course(
    course: Course, staging: Staging, batch: Batch, only: Variant | None = None
) -> list[list[Measured]]:
    """With `only`, the other students' own files are left as they are."""
    papers = list(map(course.paper, course.variants))
    whole = batch.executor.submit(print_class, papers)
    jobs = [(paper, only in (None, paper.variant)) for paper in papers]
    rows, measured = [], []
    for variant, printed in zip(
        course.variants, batch.map("Printing", print_student, jobs), strict=True
    ):
        for name, data in printed.files.items():
            staging.add(name, data)
        rows.append([variant.label, variant.shown_name, *printed.answers])
        measured.append(printed.measured)
    staging.add("keys/answers.pdf", batch.executor.submit(print_answers, papers[0], rows).result())
    staging.add("handouts/class.pdf", whole.result())
    return measured
