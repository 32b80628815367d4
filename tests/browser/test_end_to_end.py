"""From a file in the clinician's hand to the statistician's table, with a real worker."""

import csv
import re

import pytest
from playwright.sync_api import expect

from processing._simulator import demo_visit, to_bytes
from tests.support.reference import reference_path


def enrol(page, study, code):
    page.goto(f"/studies/{study}/")
    page.get_by_role("link", name="Enrol a child").click()
    page.get_by_label("Code").fill(code)
    page.get_by_label("Cohort").select_option("CP")
    page.get_by_label("Guardian's consent given on").fill("2025-02-20")
    page.get_by_role("button", name="Enrol").click()
    expect(page.get_by_role("heading", name=code)).to_be_visible()


def upload(page, path):
    page.locator("[type=file]").set_input_files(path)
    page.get_by_role("button", name="Upload and analyse").click()
    page.wait_for_url(re.compile(r"/recordings/\d+/$"))


def shown(page, key):
    return float(page.locator(f".tiles [data-parameter={key}] dd").first.inner_text().split()[0].replace("−", "-"))


def test_a_real_opal_walk(sign_in, own_study):
    path = reference_path("vendor-files", "apdm-h5-v5", "20251009-143317_Walk.h5")
    page = sign_in("clinician")
    enrol(page, own_study, "OPAL1")
    page.get_by_role("link", name="Upload a recording").click()
    page.get_by_label("Timepoint").select_option("pre")
    page.get_by_label("Date of the test").fill("2025-10-09")
    upload(page, path)

    expect(page.locator("[data-counts]")).to_contain_text("9 turns")
    angles = page.locator("#turns tbody tr td:nth-child(3)").all_text_contents()
    assert [float(angle) for angle in angles] == pytest.approx([180] * 9, abs=40)
    assert shown(page, "cadence") == pytest.approx(119, abs=3)
    assert shown(page, "lumbar_hr_vt") > 1.5
    expect(page.locator("#signals .plot")).to_have_attribute("data-state", "drawn")


def test_a_pair_of_clinic_workbooks_reaches_all_three_roles(sign_in, own_study, tmp_path):
    page = sign_in("clinician")
    enrol(page, own_study, "PAIR1")
    record = page.url
    page.get_by_role("link", name="Add a block").click()
    page.get_by_label("Therapy").fill("Vojta")
    page.get_by_role("button", name="Add").click()
    attenuation = {}
    for timepoint, date in (("pre", "2025-03-03"), ("post", "2025-03-14")):
        child, simulation = demo_visit("CP1", timepoint, seed=7)
        workbook = tmp_path / f"{date.replace('-', '')}-093000_Walk.xlsx"
        workbook.write_bytes(to_bytes(simulation.recording, ".xlsx", "clinic"))
        page.goto(record)
        page.get_by_role("link", name="Add a visit").click()
        expect(page.get_by_label("Timepoint")).to_have_value(timepoint)
        page.get_by_label("Date").fill(date)
        page.get_by_label("Height (m)").fill(str(child.height_m))
        page.get_by_role("button", name="Add").click()
        upload(page, workbook)
        expect(page.get_by_role("heading", name="Good recording")).to_be_visible()
        attenuation[timepoint] = shown(page, "attenuation_ml")
        assert attenuation[timepoint] == pytest.approx(simulation.truth.parameters["attenuation_ml"], abs=2.5)

    page.get_by_role("link", name="See all changes").click()
    for value in attenuation.values():
        expect(page.locator("main")).to_contain_text(f"{value:.1f}")

    pi = sign_in("pi")
    pi.goto(f"/studies/{own_study}/")
    pi.get_by_role("link", name="Cohort").click()
    expect(pi.locator("main")).to_contain_text("PAIR1")

    statistician = sign_in("statistician")
    statistician.goto(f"/studies/{own_study}/")
    with statistician.expect_download() as download:
        statistician.locator("a[href*='sessions.csv']").first.click()
    rows = list(csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines()))
    exported = {row["timepoint"]: float(row["attenuation_ml"]) for row in rows if row["participant"] == "PAIR1"}
    assert exported == pytest.approx(attenuation, abs=0.05)


def test_an_unreadable_file_says_why_and_a_click_in_the_plot_corrects_a_good_one(sign_in, own_study, tmp_path):
    page = sign_in("clinician")
    enrol(page, own_study, "PLOT1")
    page.get_by_role("link", name="Add a visit").click()
    page.get_by_role("button", name="Add").click()
    letter, walk = tmp_path / "letter.csv", tmp_path / "walk.csv"
    letter.write_text("Dear parents,\nthank you for coming.\n")
    upload(page, letter)
    expect(page.locator(".verdict")).to_contain_text("letter.csv")
    page.get_by_role("link", name="Upload another file").click()
    walk.write_bytes(to_bytes(demo_visit("TD1", "pre", seed=7)[1].recording))
    upload(page, walk)

    plot = page.locator("#signals .plot")
    expect(plot).to_have_attribute("data-state", "drawn")
    plot.scroll_into_view_if_needed()
    label, box = plot.get_by_text("Walk 2").bounding_box(), plot.bounding_box()
    page.mouse.move(label["x"] + label["width"] / 2, box["y"] + box["height"] * 0.3)
    expect(plot.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()
    page.locator("#correction").get_by_label("Reason").fill("Drifted toward a parent")
    page.get_by_role("button", name="Apply the correction").click()
    expect(page.get_by_role("rowheader", name="2 excluded")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("undone")).to_be_visible()
    expect(page.get_by_role("rowheader", name="2 excluded")).to_have_count(0)
