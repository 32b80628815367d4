"""The German catalogue is whole, and sentences and forms use it. The route walk reads the pages in German."""

import datetime
import re
import string

import polib
import pytest
from django.urls import reverse
from django.utils import translation

from frontend.templatetags.midline import quantity
from processing._catalogue import CURVES, PARAMETERS
from processing._text import Text
from scripts.messages import CATALOGUE, Message, extract
from studies.text import localize
from tests.support.factories import make_access, make_child
from tests.support.language import ENGLISH


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile(str(CATALOGUE))


@pytest.fixture
def german(client):
    """A client that asks for German. Its requests leave the language active, so it is put back."""
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "de-DE,de;q=0.9"
    with translation.override("de"):
        yield client


def pairs(entry):
    if entry.msgid_plural:
        return [(entry.msgid, entry.msgstr_plural[0]), (entry.msgid_plural, entry.msgstr_plural[1])]
    return [(entry.msgid, entry.msgstr)]


def placeholders(text):
    """In Python's two styles, and tags. A lone "%" where the English has "%%" would break the formatting."""
    fields = {field[1:] for field in string.Formatter().parse(text) if field[1] is not None}
    marks = set(re.findall(r"%\(\w+\)\w|</?\w+[^>]*>", text))
    return fields, marks, "%" in re.sub(r"%\(\w+\)\w|%%", "", text)


def test_every_message_in_the_source_is_translated(catalogue):
    messages = set(extract())
    assert {Message("steps/min"), Message("Attenuation"), Message("Skip to content")} <= messages
    assert messages - {Message.of(entry) for entry in catalogue if entry.translated()} == set(), "Run `make messages`"


def test_the_compiled_catalogue_is_up_to_date(catalogue):
    assert CATALOGUE.with_suffix(".mo").read_bytes() == catalogue.to_binary(), "Run `make messages`"


def test_translations_keep_their_placeholders(catalogue):
    texts = [pair for entry in catalogue if entry.translated() for pair in pairs(entry)]
    assert [german for english, german in texts if placeholders(german) != placeholders(english)] == []


def test_parameters_are_explained_in_german(german):
    labels = [localize(parameter.label) for parameter in PARAMETERS.values()]
    meanings = [localize(parameter.meaning) for parameter in PARAMETERS.values()]
    curves = [localize(curve.label) for curve in CURVES.values()]
    assert [text for text in labels + meanings + curves if ENGLISH.search(text)] == []
    assert len(set(labels)) == len(labels)
    assert localize(PARAMETERS["attenuation_ml"].label) == "Dämpfung, seitlich (ML)"
    assert quantity(120, "cadence").endswith("Schritte/min")


def test_only_numbers_get_a_decimal_comma():
    inner = Text("{name}: {length:.1f} s", name="walk 1.5 {x}.csv", length=0.25)
    stored = Text("{reason} {count}. {rate:g}", reason=inner, count=12000, rate=102.4).to_dict()
    with translation.override("de"):
        assert localize(stored) == "walk 1.5 {x}.csv: 0,2 s 12000. 102,4"
    with translation.override("en"):
        assert localize(stored) == "walk 1.5 {x}.csv: 0.2 s 12000. 102.4"


@pytest.mark.django_db
def test_a_form_takes_and_shows_german_numbers_and_dates(german):
    access = make_access()
    child = make_child(access.study, cohort="TD", pk=12345)
    german.force_login(access.user)
    slug = access.study.slug
    typed = {"timepoint": "pre", "condition": "barefoot", "date": "14.03.2025", "height_m": "1,32"}
    german.post(reverse("children:visit_add", args=[slug, child.pk]), typed)

    visit = child.sessions.get()
    assert (visit.date, visit.height_m) == (datetime.date(2025, 3, 14), 1.32)
    page = german.get(reverse("children:visit", args=[slug, visit.pk])).text
    assert "14.03.2025" in page and "1,32" in page and "/12345/" in page
    form = german.get(reverse("children:visit_edit", args=[slug, visit.pk])).text
    assert 'value="2025-03-14"' in form and 'value="1,32"' in form
