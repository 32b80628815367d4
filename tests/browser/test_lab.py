"""A gait laboratory's files in the browser, with a real worker."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.lab_sets import child_c3d, seven_sensor_walk


@pytest.fixture(scope="module")
def visits(server, own_study):
    """The pages of two children's empty visits."""
    printed = server.shell(f"""
from studies.models import Study
from tests.support.factories import make_child, make_session
study = Study.objects.get(slug="{own_study}")
children = [make_child(study, code, affected_side="left") for code in ("LAB1", "LAB2")]
print("visits", *(make_session(child, height_m=None).pk for child in children))
""")
    return [f"/studies/{own_study}/visits/{pk}/" for pk in re.search(r"visits (\d+) (\d+)", printed).groups()]


def upload(page, visit, path):
    page.goto(visit)
    page.locator("[type=file]").set_input_files(path)
    page.get_by_role("button", name="Upload and analyse").click()
    page.wait_for_url(re.compile(r"/recordings/\d+/$"))


def shown(scope, key):
    return float(scope.locator(f"[data-lab={key}]").inner_text().split()[0].replace("−", "-").rstrip("°"))


def test_a_childs_c3d_gives_propulsion_and_moments(sign_in, visits):
    page = sign_in("clinician")
    upload(page, visits[0], child_c3d("HC030A05"))
    assert shown(page, "left_peak_propulsion") == pytest.approx(21.5, abs=0.3)
    assert shown(page, "right_peak_braking") == pytest.approx(-17.5, abs=0.3)
    assert shown(page, "propulsion_share") == pytest.approx(0.56, abs=0.02)
    assert shown(page, "left_peak_ankle_plantarflexor_moment") == pytest.approx(1.31, abs=0.02)
    expect(page.locator("#propulsion .plot[data-state=drawn]")).to_have_count(2)
    expect(page.locator("#moments .plot[data-state=drawn]")).to_have_count(5)


def test_the_seven_sensor_walk_gives_an_agreement_report(sign_in, visits):
    page = sign_in("clinician")
    upload(page, visits[1], seven_sensor_walk())
    assert 55 < shown(page, "right_knee_flexion_range") < 80
    page.get_by_text("Compare with an optical recording").click()
    page.locator("#attach [type=file]").set_input_files(seven_sensor_walk("reference_angles.csv.gz"))
    page.get_by_role("button", name="Compare").click()

    knee, ankle = (page.locator(f"[data-angle=right_{angle}]") for angle in ("knee_flexion", "ankle_dorsiflexion"))
    expect(knee).to_contain_text("interchangeable")
    assert shown(knee, "shape_rmse") < 5 and shown(knee, "r") > 0.97
    assert shown(ankle, "offset") < -5 and shown(ankle, "shape_cmc") > shown(ankle, "cmc")
    assert shown(page.locator("[data-angle=lumbar_pitch]"), "shape_rmse") < 2
    expect(page.locator("#report .plot").first).to_have_attribute("data-state", "drawn")
