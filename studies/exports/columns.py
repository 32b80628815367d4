"""Every column that is not a parameter. A name means the same in every table."""

from functools import partial
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from studies.exports.column import ENTERED_BY_CLINIC, Column
from studies.models import Cohort, Origin, Quality, Timepoint
from studies.models.participant import AffectedSide, Gmfcs, Sex, Subtype
from studies.models.recording import Review, TestType
from studies.models.session import Condition
from studies.outcomes.parameters import ENTERED
from studies.outcomes.verdicts import NoVerdict

MIXED = "mixed"
POINTS = range(101)

_entered = partial(Column, source=ENTERED_BY_CLINIC)


def _category(name: str, values: Any, label: Any, definition: Any, **options: Any) -> Column:
    return Column(name, "string", label, definition, values=tuple(values), **options)


_entered_category = partial(_category, source=ENTERED_BY_CLINIC)

_CHILD = [
    _entered("participant", "string", _("Child"), _("The study's code for the child.")),
    _entered_category("cohort", Cohort.values, _("Cohort"), _("CP: cerebral palsy. TD: typically developing control.")),
    Column("pair", "integer", _("Matched pair"), _("A number that a child with CP shares with their control.")),
    _entered("matched_to", "string", _("Matched child"), _("The code of the other child of the pair.")),
    _entered_category("sex", Sex.values, _("Sex"), _("The child's sex.")),
    _entered_category("gmfcs", Gmfcs.values, _("GMFCS level"), _("Gross Motor Function Classification System level.")),
    _entered_category("subtype", Subtype.values, _("Subtype"), _("The subtype of cerebral palsy.")),
    _entered_category("affected_side", AffectedSide.values, _("Affected side"), _("The side that is affected.")),
    _entered("birth_month", "string", _("Month of birth"), _("Year and month."), identifying=True),
    _entered("consent_date", "date", _("Date of consent"), _("When the guardian consented."), identifying=True),
    _entered("consent_version", "string", _("Consent form"), _("The version of the form that was signed.")),
    Column("visits", "integer", _("Visits"), _("How many visits the child has had.")),
]
_VISIT = [
    Column("session", "integer", _("Visit"), _("The visit's id.")),
    Column("block", "integer", _("Therapy block"), _("Counts a child's blocks from 1. Controls have none.")),
    _entered("therapy", "string", _("Therapy"), _("The therapy of the block.")),
    _entered("treatments_planned", "integer", _("Treatments planned"), _("In the whole block.")),
    _entered("treatments_given", "integer", _("Treatments given"), _("In the whole block.")),
    _entered_category(
        "timepoint",
        Timepoint.values,
        _("Timepoint"),
        _("Before or after the block, or a follow-up. For a change, that of the later visit."),
    ),
    _entered("date", "date", _("Date"), _("The day of the visit."), identifying=True),
    Column("day", "integer", _("Day"), _("Days since the child's first visit."), "d"),
    Column(
        "age_years",
        "number",
        _("Age"),
        _("At the visit, from the middle of the month of birth. For a child or a change, at the first visit."),
        gettext_noop("years"),
    ),
    _entered_category("condition", Condition.values, _("Walking condition"), _("What the child walked in or with.")),
    _entered("height_m", "number", _("Height"), _("The child's height at the visit."), "m"),
    _entered("mass_kg", "number", _("Body mass"), _("The child's mass at the visit."), "kg"),
    _entered("sensor_height_m", "number", _("Sensor height"), _("Of the lower-back sensor, from the floor."), "m"),
]
_METHOD = [
    Column("recording", "integer", _("Recording"), _("The recording's id. Missing if the visit has no results.")),
    Column("analysis", "integer", _("Analysis"), _("The id of the analysis that gave the values.")),
    _category(
        "test",
        [*TestType.values, ENTERED],
        _("Test"),
        _("The type of test. A visit has rows for each, and values of different tests do not compare."),
    ),
    _category(
        "origin",
        [*Origin.values, ENTERED, MIXED],
        _("Origin"),
        _("Measured from signals by Midline, estimated by a trained model, imported, entered by hand, or a mix."),
    ),
    Column("simulated", "boolean", _("Simulated"), _("Whether the values come from a simulation and no real child.")),
    Column("method_version", "string", _("Method version"), _("Of Midline's method, or who computed imported values.")),
    Column("settings", "string", _("Analysis settings"), _("The preset's name, or each setting that differs from it.")),
    Column("sources", "string", _("Sources"), _("The sensors or references that events, distance and angles rest on.")),
    _category(
        "quality",
        Quality.values,
        _("Quality"),
        _("The automatic check's verdict; for a change, the worse of two. Imported values have none."),
    ),
    _entered_category("review", Review.values, _("Review"), _("A reviewer's verdict on the recording.")),
    Column("counts", "boolean", _("Counts"), _("Whether the recording stands for its visit in the dashboards.")),
]
_PARTS = [
    Column("walk", "integer", _("Walk"), _("Counts a recording's straight walks from 1. Missing in a turn.")),
    Column("stride", "integer", _("Stride"), _("Counts a recording's strides from 1.")),
    Column("start_s", "number", _("Start"), _("From the recording's first sample."), "s"),
    Column("end_s", "number", _("End"), _("From the recording's first sample."), "s"),
    Column("excluded", "boolean", _("Excluded"), _("Whether the walk is left out of the recording's means.")),
    _category("side", ["left", "right"], _("Side"), _("The foot whose contacts begin and end the stride.")),
    Column(
        "steady", "boolean", _("Steady"), _("Only steady strides enter the means: no turn, start, stop or exclusion.")
    ),
    Column("parameter", "string", _("Parameter"), _("The parameter's key.")),
    Column("value", "number", _("Value"), _("In the row's unit.")),
    Column("unit", "string", _("Unit"), _("Missing for what has none.")),
]
_CHANGE = [
    Column("days_between", "integer", _("Days between"), _("From the pre visit to the later one."), "d"),
    Column("pre_recording", "integer", _("Pre recording"), _("The id of the pre visit's recording.")),
    Column("post_recording", "integer", _("Later recording"), _("The id of the later visit's recording.")),
    Column("mismatch", "string", _("Mismatch"), _("What differs between the two visits, so that a change is missing.")),
    Column("pre", "number", _("Pre"), _("The value at the pre visit.")),
    Column("post", "number", _("Post"), _("The value at the later visit.")),
    Column("change", "number", _("Change"), _("The later value minus the pre value, if the two compare.")),
    Column("change_low", "number", _("Change, low end"), _("Of its 95 % interval, from the spread between walks.")),
    Column("change_high", "number", _("Change, high end"), _("Of its 95 % interval, from the spread between walks.")),
    Column("mdc95", "number", _("MDC95"), _("The minimal detectable change, from the comparable controls.")),
    Column("expected_low", "number", _("Expected change, low end"), _("Of what happens without therapy.")),
    Column("expected_high", "number", _("Expected change, high end"), _("Of what happens without therapy.")),
    Column("beyond_expected", "boolean", _("Beyond expected"), _("Whether the change lies outside the expected one.")),
    _category("no_verdict", NoVerdict.values, _("No verdict"), _("Why beyond_expected is missing.")),
    Column("implausible", "boolean", _("Implausible"), _("Whether a value lies outside what walking can give.")),
]
_CURVE = [
    Column("curve", "string", _("Curve"), _("The curve's key, which the dictionary explains.")),
    _category("over", ["cycle", "stance"], _("Runs over"), _("What 0 to 100 % span: the gait cycle or stance.")),
    Column("cycles", "integer", _("Cycles"), _("How many cycles the curve is the mean of.")),
    Column("percent", "integer", _("Point"), _("How far through the gait cycle or stance."), "%"),
    Column("mean", "number", _("Mean"), _("Over the cycles, in the row's unit.")),
    Column("sd", "number", _("Standard deviation"), _("Between the cycles, in the row's unit.")),
]
_CURVE += [
    Column(f"{each.name}_{point}", "number", format_lazy("{}, {} %", each.label, point), each.definition)
    for each in _CURVE[-2:]
    for point in POINTS
]
_ESTIMATE = [
    Column("model", "string", _("Model"), _("The kind of trained model that made the estimate.")),
    Column("model_version", "integer", _("Model version"), _("Counts the study's models of that kind.")),
    Column("experimental", "boolean", _("Experimental"), _("Whether the model has not shown that it is accurate.")),
    Column("outside_training", "string", _("Outside training"), _("Inputs beyond the range that the model has seen.")),
    Column("in_training", "boolean", _("In training"), _("Whether the model learnt from this child.")),
    Column("low", "number", _("Estimate, low end"), _("Of its 95 % band.")),
    Column("high", "number", _("Estimate, high end"), _("Of its 95 % band.")),
]
_DICTIONARY = [
    Column("column", "string", _("Column"), _("The name of a column, or the key of a curve.")),
    Column("label", "string", _("Label"), _("Its name in words.")),
    Column("definition", "string", _("Definition"), _("What it holds.")),
    Column("source", "string", _("Source"), _("The paper that defines it, or who gave it.")),
    Column("type", "string", _("Type"), _("string, integer, number, boolean, date or curve.")),
    Column("categories", "string", _("Categories"), _("A category's words, with their numbers in SPSS and Stata.")),
    Column("tables", "string", _("Tables"), _("The tables that have it, wide or long.")),
    Column("short_name", "string", _("Short name"), _("The column's name in SPSS and Stata.")),
]

COLUMNS = {
    each.name: each for each in (*_CHILD, *_VISIT, *_METHOD, *_PARTS, *_CHANGE, *_CURVE, *_ESTIMATE, *_DICTIONARY)
}


def named(names: str) -> list[Column]:
    return [COLUMNS[name] for name in names.split()]
