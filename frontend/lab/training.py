"""The study's trained models: asking for one, its progress, and its card."""

from collections.abc import Mapping
from statistics import fmean
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.lab.words import angles_source, entry_of, input_name, method_name, name_of
from frontend.views import POST, study_url, study_view
from processing._estimation.training import ENOUGH_PEOPLE, FEWEST_PEOPLE
from studies.access import Access, Permission
from studies.lab.examples import TASKS
from studies.lab.training import children_to_train_on, model_train, models_in_use
from studies.models.job import OPEN_STATES
from studies.models.lab import ModelKind, TrainedModel

_METHODS = ("mean", "ridge", "network")


@study_view(Permission.COHORT_VIEW)
def index(request: HttpRequest, access: Access) -> HttpResponse:
    study = access.study
    versions = list(study.trained_models.select_related("job").defer("card", "weights").order_by("-number"))
    kinds = [
        {
            "kind": kind,
            "children": children_to_train_on(study, kind),
            "versions": [model for model in versions if model.kind == kind],
        }
        for kind in ModelKind
    ]
    in_use = set(models_in_use(study).values_list("pk", flat=True))
    return render(
        request, "lab/index.html", {"kinds": kinds, "in_use": in_use, "fewest": FEWEST_PEOPLE, "on": "models"}
    )


@study_view(Permission.STUDY_MANAGE, POST)
def train(request: HttpRequest, access: Access) -> HttpResponse:
    try:
        model = model_train(by=access, kind=request.POST.get("kind", ""))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(study_url(access, "lab:index"))
    return redirect(study_url(access, "lab:model", model.pk))


@study_view(Permission.RESULTS_VIEW)
def card(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    """A withdrawn child leaves all dashboards, so a model that learnt from one shows no figures."""
    model = get_object_or_404(access.study.trained_models.select_related("job").defer("weights"), pk=pk)
    children = access.participants().filter(pk__in=model.children, withdrawn_on=None)
    codes = {str(key): code for key, code in children.values_list("pk", "code")}
    context: dict[str, Any] = {
        "model": model,
        "running": model.job.state in OPEN_STATES,
        "withdrawn": len(codes) < len(model.children),
        "in_use": models_in_use(access.study).filter(pk=pk).exists(),
        "on": "models",
    }
    if model.card and not context["withdrawn"]:
        context |= _card(model, codes)
    return render(request, "lab/model.html", context)


def _card(model: TrainedModel, codes: Mapping[str, str]) -> dict[str, Any]:
    outputs = [output for output in TASKS[model.kind].outputs if output.key in model.card]
    return {
        "codes": sorted(codes.values()),
        "few": len(codes) < ENOUGH_PEOPLE,
        "angles": [angles_source(source) for source in model.population["angles"]],
        "has_network": any(output.frames for output in outputs),
        "outputs": [
            _output(output.key, model.card[output.key], codes) | {"experimental": output.experimental}
            for output in outputs
        ],
    }


def _output(key: str, card: Mapping[str, Any], codes: Mapping[str, str]) -> dict[str, Any]:
    errors = [card["errors"].get(method) for method in _METHODS]
    own, mean = card["errors"][card["method"] or "ridge"], card["errors"]["mean"]
    summaries = list(mean["summaries"])
    columns = [mean["rmse"], own["rmse"], *(method["nrmse_pct"] or [None] * len(own["rmse"]) for method in (mean, own))]
    columns += [method["summaries"][name] for name in summaries for method in (mean, own)]
    return {
        "key": key,
        "name": name_of(key),
        "unit": entry_of(key).unit,
        "rmse": [method and fmean(method["rmse"]) for method in errors],
        "method": card["method"] and method_name(card["method"]),
        "shown_method": method_name(card["method"] or "ridge"),
        "inputs": [input_name(name) for name in card["uses"]],
        "summaries": [
            {
                "name": name_of(name),
                "unit": entry_of(name).unit,
                "errors": [method and fmean(method["summaries"][name]) for method in errors],
                "offered": name in card["summary_bands"],
            }
            for name in summaries
        ],
        "people": sorted(
            (codes[person], list(zip(values, [3, 3, 0, 0] + [3] * 2 * len(summaries), strict=True)))
            for person, *values in zip(card["people"], *columns, strict=True)
        ),
    }
