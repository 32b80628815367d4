"""Fields that take values as people write them, and name rows of the caller's study alone."""

import datetime
import math
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from studies.access import Access
from studies.models import Participant
from studies.outcomes.parameters import parameters_of

_OTHER_WORDS = {"f": "female", "m": "male", "1": "i", "2": "ii", "3": "iii", "4": "iv", "5": "v"}


def is_id(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 19


class Choice(serializers.ChoiceField):
    """In any case. A choice that was left open is null."""

    def __init__(self, choices: Any, **options: Any) -> None:
        self.is_optional = options.pop("allow_blank", False)
        options.setdefault("allow_null", self.is_optional)
        super().__init__(choices, **options)

    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return (True, "") if self.is_optional and data in (None, "") else super().validate_empty_values(data)

    def to_internal_value(self, data: Any) -> str:
        word = str(data).strip().lower().replace("-", "_")
        for choice in self.choices:
            if choice.lower() in (word, _OTHER_WORDS.get(word)):
                return str(choice)
        raise serializers.ValidationError(_("Choose one of: %(choices)s.") % {"choices": ", ".join(self.choices)})

    def to_representation(self, value: Any) -> Any:
        return value or None


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(number):
            self.fail("invalid")
        return number


@extend_schema_field({"type": "string", "pattern": "^[0-9]{4}-[0-9]{2}(-[0-9]{2})?$", "example": "2018-04"})
class Month(serializers.DateField):
    """A day that is sent along is dropped, never stored."""

    def __init__(self, **options: Any) -> None:
        super().__init__(input_formats=["%Y-%m", "%Y-%m-%d"], **options)

    def to_internal_value(self, value: Any) -> datetime.date:
        return super().to_internal_value(value).replace(day=1)

    def to_representation(self, value: datetime.date) -> str:
        return value.isoformat()[:7]


@extend_schema_field({"type": "string", "example": "CP01"})
class Child(serializers.Field):
    """By code. An id is taken too, unless it could be meant as a code: a slip would file data under another child."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"help_text": "The child's code.", **options})

    def to_internal_value(self, data: Any) -> Participant:
        text, children = serializers.CharField().run_validation(data), self.context["access"].participants()
        by_code = children.filter(code__iexact=text).first()
        by_id = children.filter(pk=text).first() if is_id(text) else None
        if isinstance(data, int):
            if by_code and by_id and by_code != by_id:
                raise serializers.ValidationError(
                    _("This is one child's code and another's id. Send the code as text.")
                )
        elif by_id and children.filter(code__regex="^[0-9]+$").exists():
            by_id = None
        if child := by_code or by_id:
            return child
        raise serializers.ValidationError(_("This study has no child with the code %(code)s.") % {"code": text})

    def to_representation(self, value: Participant) -> str:
        return value.code


@extend_schema_field(int)
class Row(serializers.Field):
    """The id of one of `rows`, which names a query of `Access`."""

    default_error_messages = {"unknown": gettext_lazy("This study has nothing with this id.")}

    def __init__(self, rows: str, **options: Any) -> None:
        self.rows = rows
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Model:
        rows: QuerySet[Model] = getattr(self.context["access"], self.rows)()
        return (rows.filter(pk=data).first() if is_id(str(data)) else None) or self.fail("unknown")

    def to_representation(self, value: Model) -> int:
        return int(value.pk)


class ParameterKey(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        access: Access = self.context["access"]
        if (key := super().to_internal_value(data)) in parameters_of(access.study):
            return key
        message = _("There is no parameter called %(name)s. /api/v1/parameters/ lists them.")
        raise serializers.ValidationError(message % {"name": key})


def reason(*, required: bool = False) -> serializers.CharField:
    return serializers.CharField(
        required=required, allow_blank=not required, max_length=500, write_only=True, help_text="For the audit trail."
    )


class Flag(serializers.BooleanField):
    """Unlike a form's checkbox, one that is left out says nothing."""

    default_empty_html = serializers.empty

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)
