import re
import tomllib
from pathlib import Path

import pytest

import grader
from grader.marking.findings import MISTAKES
from grader.resources import TEMPLATES
from grader.vocabulary import phrases
from grader.wording import PLACEHOLDER, catalogue, languages, template

AREAS = [path.stem for path in (TEMPLATES / "messages" / "en").glob("*.toml")]


@pytest.mark.parametrize("lang", [lang for lang in languages() if lang != "en"])
def test_a_translation_has_every_message_with_its_placeholders(lang):
    def shape(lang, area):
        own = tomllib.loads((TEMPLATES / "messages" / lang / f"{area}.toml").read_text("utf-8"))
        return {key: set(PLACEHOLDER.findall(text)) for key, text in own.items()}

    assert {area: shape(lang, area) for area in AREAS} == {
        area: shape("en", area) for area in AREAS
    }


def test_every_message_that_the_code_names_exists():
    source = "".join(path.read_text("utf-8") for path in Path(grader.__file__).parent.rglob("*.py"))
    keys = re.findall(rf'"((?:{"|".join(AREAS)})\.[a-z-]+)"', source)
    assert len(keys) > 100
    # The words that readers look for have keys of the same form.
    words = tomllib.loads((TEMPLATES / "words" / "en.toml").read_text("utf-8"))
    assert all(
        template(key, "en")
        for key in set(keys) - {f"{area}.{name}" for area in words for name in words[area]}
        if not key.endswith((".html", ".css", ".js", ".pdf", ".xlsx"))
    )
    assert {*MISTAKES, *re.findall(r'Finding\(\s*"([a-z-]+)"', source)} <= catalogue(
        "finding", "en"
    ).keys()


def test_every_word_that_the_source_looks_for_is_listed():
    calls = re.compile(r"\b(?:says|spans|is_word|any_of)\([^\n]*")
    sources = (path.read_text("utf-8") for path in Path(grader.__file__).parent.rglob("*.py"))
    asked = " ".join(call for source in sources for call in calls.findall(source))
    keys = set(re.findall(r"""(?<!f)["']([a-z]+\.[a-z-]+)["']""", asked))
    assert len(keys) > 40
    assert all(phrases(key) for key in keys)
