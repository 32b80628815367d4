"""Real recordings, read in place because their licences allow testing but not shipping."""

import os
from pathlib import Path

import pytest

ROOT = Path(os.environ.get("MIDLINE_REFERENCE_DATA") or Path(__file__).parents[3] / "shared" / "data")


def reference_path(*parts):
    if not ROOT.is_dir():
        pytest.skip(f"no reference data at {ROOT}; set MIDLINE_REFERENCE_DATA")
    return ROOT.joinpath(*parts)
