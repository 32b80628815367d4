"""Simulated walks, and ways to cut them down, for the tests of event detection."""

from dataclasses import replace
from functools import cache

import numpy as np

from processing._recording import Recording, Sensor
from processing._simulator import Kit, Protocol, Walker, simulate

LUMBAR, FEET = ("lumbar",), ("left_foot", "right_foot")


@cache
def walked(walker=Walker(), protocol=Protocol(passes=3), seed=0):  # noqa: B008 (both are frozen)
    return simulate(walker, protocol, Kit(mounting="random"), seed=seed)


def wearing(recording, sites):
    return replace(recording, sensors=tuple(sensor for sensor in recording.sensors if sensor.site in sites))


def changed(recording, sites, change):
    """`change` takes a sensor's acceleration and angular rate, and returns new ones."""

    def one(sensor):
        acc, gyr = change(sensor.acc_mps2.copy(), sensor.gyr_radps.copy())
        return replace(sensor, acc_mps2=acc, gyr_radps=gyr, mag_ut=None, filled=None)

    return replace(recording, sensors=tuple(one(s) if s.site in sites else s for s in recording.sensors))


def cut(recording, start_s, end_s):
    part = slice(round(start_s * recording.rate_hz), round(end_s * recording.rate_hz))
    return changed(replace(recording, gaps=()), recording.by_site, lambda acc, gyr: (acc[part], gyr[part]))


def one_sensor(acc_mps2, gyr_radps, site="lumbar", rate_hz=100.0):
    """The acceleration is given without gravity, which is added along z."""
    return Recording("plain", rate_hz, (Sensor(site, site, acc_mps2 + np.array([0, 0, 9.81]), gyr_radps),))


def timing_errors_s(found, true):
    """For each true contact, how much later the nearest found one of the same side lies."""
    return np.array(
        [min((other.t - one.t for other in found if other.side == one.side), key=abs, default=np.inf) for one in true]
    )


def codes(result):
    return [finding.code for finding in result.findings]


def steady(result):
    return [stride for stride in result.strides if stride.steady]
