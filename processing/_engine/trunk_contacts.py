"""Foot contacts from one trunk sensor.

Every sudden jolt upward and backward is a candidate. Each is scored by how much it looks like a landing, and on which
foot; the contacts are the best chain of them. No cue needs a heel, so toe-walking and crouch are found like any gait.
Each cue is divided by its own size in the surrounding steps, so that no threshold is in m/s².
"""

import numpy as np

from processing._engine.chain import best_chain
from processing._engine.contacts import Contacts
from processing._engine.series import (
    Indexes,
    band,
    integrate,
    median,
    moving_mean,
    peak_between,
    peaks,
    slope,
    smooth,
)
from processing._engine.trunk_signals import TrunkSignals
from processing._recording import Floats

LEAST_LANDING = 3.0
"""The four cues of a landing add up to about 7 at a true contact, and to about 1 elsewhere."""
LEAST_SHARE = 0.33
"""Of a usual step's score, if that is less: a gait without impacts scores low throughout."""
JOLT_DELAY = 0.035
"""From the foot's contact to the steepest part of the jolt in the trunk, as a share of `TrunkSignals.quick`."""


def initial_contacts(trunk: TrunkSignals) -> Contacts:
    jolt = slope(smooth(trunk.vt_mps2 - trunk.ap_mps2, 0.06 * trunk.quick))
    candidates = peaks(jolt)
    seen_whole = (candidates > 0.1 * trunk.quick) & (candidates < len(jolt) - 0.2 * trunk.quick)
    candidates = candidates[(jolt[candidates] > 0) & trunk.moving[candidates] & seen_whole]
    if not len(candidates):
        return Contacts.none()
    landing, left = _landing(trunk, jolt, candidates), leftness(trunk, candidates)
    usual = _usual_best(landing + np.abs(left), candidates / trunk.step)
    landing -= min(LEAST_LANDING, LEAST_SHARE * usual, usual - 2)
    hopeful = np.flatnonzero(landing + np.abs(left) > -1)
    chosen, on_left = best_chain(candidates[hopeful] / trunk.step, landing[hopeful], left[hopeful])
    positions = peak_between(jolt, candidates[hopeful[chosen]], 0, 0) - JOLT_DELAY * trunk.quick
    return Contacts(positions / trunk.rate_hz, on_left)


def final_contacts(trunk: TrunkSignals, initial: Contacts) -> Contacts:
    """The trailing foot leaves the floor when the trunk brakes hardest: its push is over, and the other leg bears all.

    A bout's last contact closes the feet, and no foot leaves after it.
    """
    followed = (np.diff(initial.bouts(trunk.step_s)) == 0) & (initial.left[1:] != initial.left[:-1])
    landed, until = initial.only(np.flatnonzero(followed)), initial.t[1:][followed]
    braking = -smooth(trunk.ap_mps2, 0.12 * trunk.step)
    t = peak_between(braking, landed.t * trunk.rate_hz, -0.08 * trunk.step, 0.55 * trunk.step) / trunk.rate_hz
    return Contacts(t, ~landed.left).only(t < until)


def leftness(trunk: TrunkSignals, candidates: Indexes) -> Floats:
    """Positive for the left foot. The body falls towards the landing foot, which stops that fall and lifts its hip."""
    step, quick, ml = trunk.step, trunk.quick, trunk.ml_mps2
    falling = band(integrate(ml, 1), 0.2 * step, step)
    return (
        1.5 * _cue(falling, candidates, step)
        + 0.75 * _cue(slope(smooth(falling, 0.15 * step)), candidates, step)
        + 0.5 * _cue(-slope(smooth(ml, 0.08 * quick)), candidates, step)
        + 0.75 * _cue(slope(smooth(trunk.roll_radps, 0.15 * quick)), candidates, step)
    )


def _landing(trunk: TrunkSignals, jolt: Floats, candidates: Indexes) -> Floats:
    """The trunk sinks just before a landing, is jolted by it, and then brakes and rattles."""
    step, quick = trunk.step, trunk.quick
    sinking = -band(integrate(trunk.vt_mps2, 1), 0.08 * quick, 0.5 * step)
    braking = -slope(smooth(trunk.ap_mps2, 0.1 * quick))
    fine = sum((axis - smooth(axis, 0.04 * quick)) ** 2 for axis in (trunk.vt_mps2, trunk.ap_mps2, trunk.ml_mps2))
    rattle = np.sqrt(np.abs(smooth(np.asarray(fine), 0.06 * quick)))
    moment = round(0.05 * quick)
    return (
        _cue(sinking, candidates - moment, step)
        + _cue(jolt, candidates, step)
        + _cue(braking, candidates + moment, step)
        + _cue(rattle - smooth(rattle, step), candidates + moment, step)
    )


def _usual_best(scores: Floats, steps: Floats) -> float:
    """The median, over the steps, of the best score in each."""
    firsts = np.unique(steps.astype(np.intp), return_index=True)[1]
    return float(median(np.maximum.reduceat(scores, firsts)))


def _cue(values: Floats, samples: Indexes, step: float) -> Floats:
    """In units of the RMS over four steps. A share of the usual RMS keeps a fidget from being blown up to a step."""
    nearby = moving_mean(values * values, 4 * step).take(samples, mode="clip")
    return values.take(samples, mode="clip") / np.sqrt(np.maximum(nearby + 0.15 * median(nearby), 1e-18))
