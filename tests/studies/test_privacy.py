from django.apps import apps
from django.db import models

from studies.privacy import CLASSES, Privacy, privacy_of

FIELDS = [
    field
    for model in apps.get_app_config("studies").get_models()
    for field in (*model._meta.fields, *model._meta.many_to_many)
]


def test_every_field_has_a_privacy_class():
    assert [str(field) for field in FIELDS if privacy_of(field) is None] == []


def test_every_class_names_a_field():
    assert set(CLASSES) - {(field.model.__name__, field.name) for field in FIELDS} == set()


def test_no_date_or_file_passes_for_pseudonymous():
    telling = [field for field in FIELDS if isinstance(field, models.DateField | models.FileField)]
    about_children = [field for field in telling if hasattr(field.model, "participant") or field.name == "birth_month"]
    assert about_children
    assert {privacy_of(field) for field in about_children} == {Privacy.IDENTIFYING}


def test_no_secret_is_audited():
    for field in FIELDS:
        for trigger in getattr(field.model._meta, "triggers", ()):
            if privacy_of(field) == Privacy.SECRET and trigger.name == "audited":
                assert f"'{field.column}'" in trigger.func, f"{field} must be in `skip`"
