"""A student's files and key as HTML, for the review page. It is made in a worker, as marks are."""

import base64
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from msgspec import Struct, field

from grader.course.inbox.attempts import latest, read_content
from grader.course.inbox.files import Content
from grader.course.overrides.confirmed import check_decided
from grader.course.overrides.file import Override
from grader.marking.findings import Finding
from grader.reading.identity import without_task
from grader.reading.pictures.seen import Seen, remembering
from grader.reading.source import Picture, joined
from grader.transcript.place import Crop
from grader.variants.variant import Paper

LONGEST_SIDE = 1400
MOST_PICTURES = 8
MOST_LINES = 400
MOST_CROPS = 40


class Wanted(NamedTuple):
    """Unless `whole`, only the pictures are. `seen` is what marking saw in them."""

    files: Sequence[Content]
    paper: Paper | None
    whole: bool
    seen: Mapping[str, Seen]
    overrides: Sequence[Override] = ()


class Question(Struct):
    """About a piece of a picture. `image` is that piece, as JPEG in base 64. It holds the value
    that is `due`, so it is for the instructor alone."""

    message: str
    crop: Crop
    read: str
    due: str
    image: str


class Exhibit(Struct):
    """`pictures` are JPEG in base 64, `rows` the text as it was read, and `key` is HTML."""

    pictures: list[str]
    rows: list[list[str]]
    key: str
    questions: list[Question] = field(default_factory=list)


def _images(picture: Picture) -> Iterator[Any]:
    from grader.reading.pictures.frames import opened, pdf_document

    if picture.media_type == "application/pdf":
        document = pdf_document(picture.data)
        for page in (document[k] for k in range(min(len(document), MOST_PICTURES))):
            yield page.render(scale=LONGEST_SIDE / max(page.get_size())).to_pil()
    else:
        image = opened(picture.data)
        image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        yield image


def _jpeg(image: Any, quality: int = 70) -> str:
    image.convert("RGB").save(stream := io.BytesIO(), "JPEG", quality=quality)
    return base64.b64encode(stream.getvalue()).decode()


def _jpegs(pictures: Sequence[Picture]) -> Iterator[str]:
    for picture in [picture for picture in pictures if picture.data][:MOST_PICTURES]:
        # A picture that cannot be shown is still in the file, which the page offers whole.
        with suppress(Exception):
            yield from map(_jpeg, _images(picture))


def _read_and_due(finding: Finding) -> tuple[str, str]:
    """Of one cell. A question about more says them in its sentence."""
    one = len(finding.spots) == 1 and (finding.code in ("unreadable-cell", "unclear-in-picture"))
    return (str(finding.values.get("written", "")), finding.expected or "") if one else ("", "")


def _questions(job: Wanted, paper: Paper) -> list[Question]:
    """Marking again is quick, as nothing has to be recognised."""
    from grader.reading.pictures.frames import cut_out

    with remembering(job.seen):
        source = latest(job.files, task := paper.task())[0]
        parts = check_decided(source, task, job.overrides).result.parts
    asked: list[tuple[Finding, Crop]] = [
        (finding, finding.crop) for part in parts for finding in part.findings if finding.crop
    ][:MOST_CROPS]
    images = cut_out([crop for _, crop in asked], source.pictures)
    return [
        Question(
            finding.message(paper.lang),
            crop,
            *_read_and_due(finding),
            _jpeg(image, 85),
        )
        for (finding, crop), image in zip(asked, images, strict=True)
    ]


def exhibit(job: Wanted) -> Exhibit:
    from grader.render.documents.answers import key_body
    from grader.render.output.html import to_html

    files, paper, whole, seen, _ = job
    source = without_task(joined(map(read_content, files)))
    rows = [
        [cell[:300] for cell in line.cells[:30]] for line in source.lines if line.text and whole
    ]
    key = to_html(list(key_body(paper)), paper.lang) if paper and whole else ""
    questions = _questions(job, paper) if paper and whole and seen else []
    return Exhibit(list(_jpegs(source.pictures)), rows[:MOST_LINES], str(key), questions)
