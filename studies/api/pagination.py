from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param


class PageQuery(serializers.Serializer[Any]):
    after = serializers.IntegerField(default=0, help_text="Only rows with a higher id. `next` sets it for you.")
    page_size = serializers.IntegerField(default=100, min_value=1, help_text="More than 1000 is taken as 1000.")


class AfterId(BasePagination):
    """Pages in the order of ids, so that no row repeats or is skipped while others come and go."""

    def paginate_queryset(self, queryset: QuerySet[Any], request: Request, view: Any = None) -> list[Any]:  # type: ignore[override]
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        size = min(query.validated_data["page_size"], 1000)
        rows = list(queryset.filter(pk__gt=query.validated_data["after"]).order_by("pk")[: size + 1])
        self.count, self.next = queryset.count(), None
        if len(rows) > size:
            self.next = replace_query_param(request.build_absolute_uri(), "after", rows[size - 1].pk)
        return rows[:size]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"count": self.count, "next": self.next, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        properties = {"count": {"type": "integer"}, "next": {"type": "string", "nullable": True}, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}
