"""What is reported of the stances on force plates."""

from collections.abc import Mapping

import numpy as np

from processing._catalogue.words import OTHER_SIDE
from processing._findings import Finding
from processing._lab_cycles import stretched
from processing._lab_sheet import LabSheet
from processing._propulsion.metrics import POINTS, propulsion_share, stance_metrics
from processing._propulsion.stances import Stance
from processing._sites import SIDES, Side
from processing._text import Text

_ENOUGH_STANCES = 10
_STEADY_BALANCE = 0.35

_NO_STANCE = Text("No whole stance of this leg was on a force plate. Record more passes.")
_NO_MASS = Text("This needs the child's body mass.")
_NO_PHASE = Text("The force has no such phase: this leg only brakes, or only propels.")
_NO_SHARE = Text("This needs whole stances of both legs, and propulsion from at least one.")
_NO_AFFECTED_SIDE = Text("This needs one affected side in the child's record.")
_METRICS = tuple(stance_metrics(-np.sin(np.linspace(0, 2 * np.pi, POINTS)), 1.0))


def add_stances(sheet: LabSheet, stances: Mapping[int, Stance], affected: Side | None) -> None:
    """`stances` are keyed by the index of their stride."""
    impulses: dict[Side, tuple[float, float]] = {}
    for side in SIDES:
        own = {index: stance for index, stance in stances.items() if stance.side == side}
        for index, stance in own.items():
            sheet.add(index, {f"{side}_{name}": value for name, value in stance.metrics.items()})
        weighed = {index: stance for index, stance in own.items() if stance.weighed}
        sheet.add_curve(f"{side}_force_ap", {index: stretched(stance.forward_bw) for index, stance in weighed.items()})
        sheet.add_curve(f"{side}_force_vt", {index: stretched(stance.vertical_bw) for index, stance in weighed.items()})
        sheet.overall[f"{side}_stance_count"] = len(own)
        reason = _NO_PHASE if weighed else _NO_MASS if own else _NO_STANCE
        sheet.missing |= {f"{side}_{name}": reason for name in _METRICS}
        if own:
            braking, propulsion = np.mean([stance.impulses for stance in own.values()], axis=0)
            impulses[side] = (braking, propulsion)
        if lacking := sum("propulsion_onset" not in stance.metrics for stance in own.values()):
            text = Text(
                "Stances without a propulsion phase: {count} of {all}, on the {side}.",
                count=lacking,
                all=len(own),
                side=_side(side),
            )
            sheet.findings.append(Finding("no_propulsion_phase", "info", text))
    _add_shares(sheet, impulses, affected)
    sheet.findings += _findings(stances, impulses)


def _side(side: Side) -> Text:
    return Text("left leg") if side == "left" else Text("right leg")


def _add_shares(sheet: LabSheet, impulses: Mapping[Side, tuple[float, float]], affected: Side | None) -> None:
    sheet.missing["propulsion_share"] = _NO_SHARE if affected else _NO_AFFECTED_SIDE
    for side in SIDES:
        sheet.missing[f"{side}_propulsion_share"] = _NO_SHARE
        share = propulsion_share(impulses[side][1], impulses[OTHER_SIDE[side]][1]) if len(impulses) == 2 else None
        if share is not None:
            sheet.overall[f"{side}_propulsion_share"] = share
            if side == affected:
                sheet.overall["propulsion_share"] = share


def _findings(stances: Mapping[int, Stance], impulses: Mapping[Side, tuple[float, float]]) -> list[Finding]:
    left, right = (sum(stance.side == side for stance in stances.values()) for side in SIDES)
    findings = []
    if not stances:
        text = Text(
            "No foot landed wholly on a force plate and bore the body's weight. "
            "Check the child's mass, or move the starting line and repeat the pass."
        )
        findings.append(Finding("no_stance", "warning", text))
    elif min(left, right) < _ENOUGH_STANCES:
        text = Text(
            "Whole stances on the plates: {left} left and {right} right. With fewer than ten a leg the means are "
            "uncertain; upload all passes of the visit together.",
            left=left,
            right=right,
        )
        findings.append(Finding("few_stances", "warning", text))
    both = np.array(list(impulses.values()))
    if len(both) == 2 and abs(both.sum()) > _STEADY_BALANCE * np.abs(both).sum():
        text = Text(
            "Braking and propulsion do not balance, as they do at a steady speed. "
            "Check that the child was not speeding up or slowing down, and that the plates were zeroed."
        )
        findings.append(Finding("impulses_unbalanced", "warning", text))
    return findings
