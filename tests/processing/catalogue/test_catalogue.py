import csv
import re
from itertools import product
from pathlib import Path

from processing._catalogue import CURVES, PARAMETERS, gait, lab
from processing._catalogue.__main__ import COMMAND, page
from processing._sites import SITES
from tests.support.reference import reference_path

ROOT = Path(__file__).parents[3]


def test_the_keys_that_users_rely_on_exist():
    trunk, axes = ("sternum", "lumbar"), ("ap", "ml", "vt")
    patterns = [
        (("speed", "cadence"),),
        (("step", "stride"), ("length", "time", "count")),
        (trunk, ("rms", "rmsr", "hr"), axes),
        (trunk, ("rms_total",)),
        (("attenuation",), (*axes, "total")),
        ((*trunk, "relative"), ("roll", "pitch", "yaw"), ("mean", "min", "max", "range")),
        (("com_symmetry",), ("energy", "amplitude")),
    ]
    assert {"_".join(parts) for pattern in patterns for parts in product(*pattern)} <= set(PARAMETERS)


def test_the_published_study_uses_only_known_keys():
    with reference_path("siegen-published", "walks.csv").open() as file:
        assert set(next(csv.reader(file))[3:]) <= set(PARAMETERS)


def test_no_key_or_label_is_used_twice():
    assert len(PARAMETERS) == len(gait.PARAMETERS) + len(lab.PARAMETERS)
    assert len(CURVES) == len(gait.CURVES) + len(lab.CURVES)
    assert len({str(entry.label) for entry in gait.PARAMETERS}) == len(gait.PARAMETERS)


def test_every_entry_is_complete():
    for entry in gait.PARAMETERS:
        assert re.fullmatch("[a-z_]{1,32}", entry.key)  # Stata's limit on names
        assert str(entry.meaning).endswith(".") and entry.source, entry.key
        assert set(entry.sensors) <= set(SITES), entry.key
        assert entry.plausible[0] < entry.plausible[1], entry.key


def test_mirroring_twice_changes_nothing():
    for entry in PARAMETERS.values():
        if entry.mirror:
            image = PARAMETERS[entry.mirror]
            assert (image.mirror, image.mirror_sign, image.unit) == (entry.key, entry.mirror_sign, entry.unit)


def test_the_manual_page_is_current():
    is_current = (ROOT / "docs/parameters.md").read_text(encoding="utf-8") == page()
    assert is_current, f"run: {COMMAND}"
