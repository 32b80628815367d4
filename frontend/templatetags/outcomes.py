"""Filters for results. Those with an argument take a `Parameter`, which may also describe a clinical score."""

from django import template

from frontend.dashboards import words

register = template.Library()

for _filter in (
    words.amount,
    words.basis_words,
    words.codes,
    words.decimals_of,
    words.difference,
    words.label_and_unit,
    words.p_value,
    words.span,
    words.visit_name,
):
    register.filter(_filter)
