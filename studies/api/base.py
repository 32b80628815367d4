"""What all routes of a study share: the access check, filters, and keeping from a statistician what identifies."""

from typing import Any, ClassVar

from django.db import models
from django.db.models import QuerySet
from django.utils.cache import add_never_cache_headers
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from studies.access import Access, Permission, access_get
from studies.api.fields import Choice, Number, reason
from studies.privacy import Privacy, privacy_of

Input = serializers.Serializer[Any]
_OPEN = (Privacy.TECHNICAL, Privacy.STAFF, Privacy.PSEUDONYMOUS)


class RowSerializer(serializers.ModelSerializer[Any]):
    """Checks types only; the services hold the rules.

    A model's fields are withheld by their privacy class. `identifying` names the further ones that are.
    """

    identifying: ClassVar[tuple[str, ...]] = ()
    serializer_choice_field = Choice
    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, models.FloatField: Number}

    @classmethod
    def withheld(cls) -> set[str]:
        model: Any = cls.Meta.model
        return {*cls.identifying, *(field.name for field in model._meta.fields if privacy_of(field) not in _OPEN)}

    def get_fields(self) -> dict[str, Any]:
        fields, access = super().get_fields(), self.context.get("access")
        withheld = self.withheld() if access and not access.can(Permission.IDENTITY_VIEW) else ()
        return {name: field for name, field in fields.items() if name not in withheld}

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, field_names: Any, declared_fields: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}


class EditableSerializer(RowSerializer):
    """An edit can give a reason, and the version that it rests on."""

    reason = reason()
    version = serializers.IntegerField(
        required=False, help_text="Counts edits. Send it with a PATCH to get a 409 if someone else has edited since."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return attrs if self.partial else {name: attrs[name] for name in attrs.keys() - {"reason", "version"}}


class ReasonSerializer(Input):
    reason = reason()


class Filters(Input):
    """The query of a list. A field's `source` is the path to what it filters."""

    def apply(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.filter(**dict(_lookups(self.validated_data)))


def _lookups(values: dict[str, Any], prefix: str = "") -> list[tuple[str, Any]]:
    found = []
    for name, value in values.items():
        found += _lookups(value, f"{prefix}{name}__") if isinstance(value, dict) else [(prefix + name, value)]
    return found


class View(GenericViewSet[Any]):
    lookup_value_converter = "int"

    def given(self, serializer: type[Input] | None = None, **options: Any) -> dict[str, Any]:
        """The checked body."""
        found = (serializer or self.get_serializer_class())(
            data=self.request.data, context=self.get_serializer_context(), **options
        )
        found.is_valid(raise_exception=True)
        return dict(found.validated_data)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)


class StudyView(View):
    """Reading needs `reading`, and all else `changing`. To an outsider the study does not exist."""

    reading = Permission.RESULTS_VIEW
    changing = Permission.DATA_EDIT
    filters: type[Filters] | None = None
    access: Access

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.access = access_get(user=request.user, slug=kwargs["slug"])
        self.access.require(self.reading if request.method in SAFE_METHODS else self.changing)

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "access": getattr(self, "access", None)}

    def asked(self, query: Any) -> Any:
        """The checked query. An empty value asks for nothing, as in a form that was left open."""
        data = self.request.query_params.copy()
        for name in [name for name in data if not data[name]]:
            del data[name]
        found = query(data=data, context=self.get_serializer_context())
        found.is_valid(raise_exception=True)
        return found

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return self.asked(self.filters).apply(queryset) if self.filters and self.action == "list" else queryset

    def shown(self, row: models.Model, status: int = 200) -> Response:
        """The row as a GET would give it now."""
        return Response(self.get_serializer(self.get_queryset().get(pk=row.pk)).data, status)
