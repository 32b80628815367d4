"""Each child's change in one parameter: the numbers of the dashboards."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from studies.api.base import Input, StudyView
from studies.api.fields import Choice, ParameterKey
from studies.exports.changes import change_facts
from studies.exports.query import consistent_view
from studies.models import Cohort
from studies.models.participant import Gmfcs, Subtype
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.outcomes.changes import Outcomes
from studies.outcomes.selection import Selection
from studies.outcomes.verdicts import NoVerdict


class ChangesQuery(Input):
    parameter = ParameterKey(help_text="A key of the catalogue, or `score:` and a clinical score's name.")
    participant = serializers.CharField(required=False, help_text="A child's code.")
    cohort = Choice(Cohort.choices, required=False)
    block = serializers.IntegerField(required=False, help_text="A block's number, counted from 1 for each child.")
    condition = Choice(Condition.choices, required=False)
    test = Choice(TestType.choices, required=False)
    therapy = serializers.CharField(required=False)
    gmfcs = Choice(Gmfcs.choices, required=False)
    subtype = Choice(Subtype.choices, required=False)
    age_from = serializers.IntegerField(required=False, min_value=0, max_value=150)
    age_to = serializers.IntegerField(required=False, min_value=0, max_value=150)


def _number(help_text: str | None = None) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


class ChangeSerializer(Input):
    participant = serializers.CharField()
    cohort = Choice(Cohort.choices)
    block = serializers.IntegerField(allow_null=True, help_text="The block's number. Controls have none.")
    condition = serializers.CharField()
    pre = serializers.FloatField()
    post = serializers.FloatField()
    change = _number("Null if the two values do not compare; `mismatch` says why.")
    change_low = _number("The change's 95 % interval, from the spread between walks.")
    change_high = _number()
    beyond_expected = serializers.BooleanField(allow_null=True, help_text="Null if `no_verdict` gives a reason.")
    no_verdict = Choice(NoVerdict.choices, allow_null=True)
    mismatch = serializers.CharField(allow_null=True)
    mdc95 = _number("Of the controls who compare with this child.")
    expected_low = _number()
    expected_high = _number()
    implausible = serializers.BooleanField(help_text="Whether a value lies outside what walking can give.")
    origin = serializers.CharField()
    simulated = serializers.BooleanField()
    method_version = serializers.CharField(allow_null=True)
    quality = serializers.CharField(allow_null=True, help_text="The worse of the two recordings'.")


class ChangesSerializer(Input):
    parameter = serializers.CharField()
    unit = serializers.CharField()
    mdc95 = _number("The minimal detectable change. Null with fewer than five comparable controls.")
    expected_change = serializers.ListField(
        child=serializers.FloatField(), allow_null=True, help_text="Low and high end of what happens without therapy."
    )
    controls = serializers.IntegerField(help_text="How many controls have two comparable visits.")
    threshold_source = serializers.CharField(allow_null=True, help_text="The paper, if it stands in for controls.")
    results = ChangeSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null: there is one page.")


class Changes(StudyView):
    serializer_class = ChangesSerializer

    @extend_schema(parameters=[ChangesQuery], operation_id="changes_list")
    def changes(self, request: Request, **route: Any) -> Response:
        """Each child's first complete pair of pre and post, among those asked for. No filter changes a verdict."""
        asked = dict(self.asked(ChangesQuery).validated_data)
        key, code, cohort = asked.pop("parameter"), asked.pop("participant", "").casefold(), asked.pop("cohort", "")
        with consistent_view():
            found = Outcomes(self.access, [key]).changes(key, Selection(**asked))
            results = [
                change_facts(row)
                for row in found.rows
                if row.is_complete and cohort in ("", row.child.cohort) and code in ("", row.child.code.casefold())
            ]
        standard = found.standard
        changes = {
            "parameter": key,
            "unit": found.parameter.unit,
            "mdc95": standard.mdc95,
            "expected_change": standard.expected and [standard.expected.low, standard.expected.high],
            "controls": standard.controls.n,
            "threshold_source": standard.threshold and standard.threshold.citation,
            "results": results,
            "next": None,
        }
        return Response(ChangesSerializer(changes).data)
