"""From the plates of a laboratory's passes to the stances that can be trusted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from processing._findings import Finding
from processing._lab_cycles import stretched
from processing._lab_recording import LabPass, Plate
from processing._propulsion.contacts import (
    CONTACT_N,
    PlateContact,
    find_contacts,
    forward_of,
    side_by_force,
    stated_side,
    zeroed,
)
from processing._propulsion.metrics import POINTS, stance_metrics
from processing._propulsion.rejection import UNKNOWN_FOOT, fault_among, fault_of
from processing._recording import GRAVITY_MPS2, Floats
from processing._sites import SIDES, Side
from processing._text import Text

_USUAL_PEAK_BW = 112.0
_CONTACT_BW_WITHOUT_MASS = 4.0
_PLAUSIBLE_MEAN_BW = (66.0, 95.0)
_NEEDS_WEIGHT = ("_braking", "_propulsion", "_impulse", "_ns_kg")


@dataclass(frozen=True, eq=False)
class Stance:
    """Times are on the pass's clock. Without a body mass `weighed` is False, and only the forces' shape is known."""

    side: Side
    start_s: float
    end_s: float
    forward_bw: Floats
    vertical_bw: Floats
    weighed: bool

    @property
    def metrics(self) -> dict[str, float]:
        return {name: value for name, value in self._all.items() if self.weighed or not name.endswith(_NEEDS_WEIGHT)}

    @property
    def impulses(self) -> tuple[float, float]:
        """Braking and propulsion over time. Their ratios hold without a body mass too."""
        return self._all["braking_impulse_ns_kg"], self._all["propulsion_impulse_ns_kg"]

    @cached_property
    def _all(self) -> dict[str, float]:
        return stance_metrics(stretched(self.forward_bw, POINTS), self.end_s - self.start_s)


def find_stances(passes: Sequence[LabPass], mass_kg: float | None) -> tuple[list[list[Stance]], list[Finding]]:
    """Each pass's stances in order, and what was assumed or rejected."""
    forces = {plate: zeroed(plate) for lab_pass in passes for plate in lab_pass.plates}
    peak = max((float(np.percentile(force[:, 2], 99.5)) for force in forces.values()), default=0.0)
    weight_n = mass_kg * GRAVITY_MPS2 if mass_kg else None
    findings: list[Finding] = []
    stances = []
    for lab_pass in passes:
        contacts, weighed = [], True
        for plate in lab_pass.plates if peak > 0 else ():
            in_bw = _in_body_weights(plate, peak, weight_n, findings)
            weighed &= in_bw or weight_n is not None
            weight = 100.0 if in_bw else weight_n or max(100 * peak / _USUAL_PEAK_BW, CONTACT_N)
            threshold = _CONTACT_BW_WITHOUT_MASS if in_bw and not weight_n else 100 * CONTACT_N / (weight_n or weight)
            contacts += find_contacts(plate, 100 * forces[plate] / weight, threshold)
        stances.append(_accepted(sorted(contacts, key=lambda contact: contact.start_s), lab_pass, weighed, findings))
    return stances, _summed(findings) + _weight_findings([stance for own in stances for stance in own])


def _in_body_weights(plate: Plate, peak: float, weight_n: float | None, findings: list[Finding]) -> bool:
    """Walking peaks a little above body weight, which tells a table's unit where its header does not."""
    if plate.unit:
        return plate.unit == "bw"
    in_bw = abs(np.log(peak / _USUAL_PEAK_BW)) < abs(np.log(peak / (_USUAL_PEAK_BW / 100 * (weight_n or 200))))
    text = Text(
        "The table gives no unit for its forces. By their size they were read as {unit}.",
        unit=Text("% body weight") if in_bw else Text("newtons"),
    )
    findings.append(Finding("force_unit_assumed", "info", text))
    return bool(in_bw)


def _accepted(contacts: list[PlateContact], lab_pass: LabPass, weighed: bool, findings: list[Finding]) -> list[Stance]:
    whole: dict[Side, dict[PlateContact, Floats]] = {side: {} for side in SIDES}
    for contact in contacts:
        forward, stated = forward_of(contact, lab_pass), stated_side(contact, lab_pass)
        side = stated or side_by_force(contact, forward)
        if (fault := fault_of(contact, side, lab_pass)) or side is None:
            findings.append(Finding("contact_rejected", "info", fault or UNKNOWN_FOOT))
            continue
        whole[side][contact] = forward
        if not stated:
            text = Text(
                "The file has no foot markers or events for some steps, so left and right were told from the "
                "sideways force. Check them against the laboratory's notes."
            )
            findings.append(Finding("side_assumed", "warning", text))
        if contact.plate.side and forward[0] < 0:
            text = Text("The table's forward force points backwards in some or all steps, and was reversed there.")
            findings.append(Finding("force_reversed", "info", text))
    stances = []
    for side, own in whole.items():
        for (contact, forward), fault in zip(own.items(), fault_among(list(own)), strict=True):
            if fault:
                findings.append(Finding("contact_rejected", "info", fault))
            else:
                force = contact.force_bw
                stances.append(
                    Stance(side, contact.start_s, contact.end_s, force[:, :2] @ forward, force[:, 2], weighed)
                )
    return sorted(stances, key=lambda stance: stance.start_s)


def _summed(findings: list[Finding]) -> list[Finding]:
    """Each finding once. Rejections, which so far hold only their reason, are counted."""
    return [
        Finding(
            finding.code,
            finding.severity,
            Text("Plate contacts left out because {reason}: {count}.", reason=finding.text, count=count),
        )
        if finding.code == "contact_rejected"
        else finding
        for finding, count in Counter(findings).items()
    ]


def _weight_findings(stances: list[Stance]) -> list[Finding]:
    """A foot bears about four fifths of the body's weight over its stance, at any walking speed."""
    if not all(stance.weighed for stance in stances):
        text = Text("The body mass is not known, so forces cannot be given in % body weight. Enter the child's mass.")
        return [Finding("mass_missing", "warning", text)]
    mean = float(np.median([stance.vertical_bw.mean() for stance in stances])) if stances else None
    if mean is None or _PLAUSIBLE_MEAN_BW[0] <= mean <= _PLAUSIBLE_MEAN_BW[1]:
        return []
    text = Text(
        "A foot bore {mean:.0f} % of the body's weight over its stance, where about 80 % is usual. "
        "Check the child's mass, and whether a walking aid took weight.",
        mean=mean,
    )
    return [Finding("mass_implausible", "error" if mean > 110 else "warning", text)]
