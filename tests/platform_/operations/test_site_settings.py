import re
from pathlib import Path

import pytest

from tests.support.server import midline

CHECKOUT = Path(__file__).parents[3]


@pytest.mark.parametrize("url", ["", "https://midline.example.org"])
def test_the_deployment_check_is_clean(tmp_path, url):
    midline("manage", "check", "--deploy", "--fail-level", "WARNING", MIDLINE_DATA_DIR=tmp_path, MIDLINE_URL=url)


def test_the_deployment_check_objects_to_a_network_without_tls(tmp_path):
    result = midline(
        "manage", "check", "--deploy", MIDLINE_DATA_DIR=tmp_path, MIDLINE_URL="http://midline.example.org", check=False
    )
    assert "security.W008" in result.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [("URL", "midline.example.org"), ("DEBUG", "perhaps"), ("JOB_SECONDS", "0"), ("DATABASE_URL", "sqlite:///x")],
)
def test_a_bad_setting_is_named(tmp_path, name, value):
    result = midline("manage", "check", check=False, MIDLINE_DATA_DIR=tmp_path, **{f"MIDLINE_{name}": value})
    assert result.returncode == 2 and result.stderr.startswith(f"midline: MIDLINE_{name} must be")


def test_every_setting_is_in_the_operators_guide():
    source = "".join(path.read_text() for path in (CHECKOUT / "platform").rglob("*.py"))
    names = {*re.findall(r'environment\.\w+\("(\w+)"', source), *re.findall(r'"MIDLINE_(\w+)"', source)}
    guide = (CHECKOUT / "docs/operations.md").read_text()
    assert len(names) > 20 and not [name for name in names if f"`MIDLINE_{name}`" not in guide]


def test_the_migrations_match_the_models(db):
    from django.core.management import call_command

    call_command("makemigrations", "--check", "--dry-run")
