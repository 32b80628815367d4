import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

TABLET = {"width": 820, "height": 1180}


def open_child(page, server, slug, code):
    children = "studies_participant p JOIN studies_study s ON s.id = p.study_id"
    [(pk,)] = server.sql(f"SELECT p.id FROM {children} WHERE slug = %s AND code = %s", [slug, code])
    page.goto(f"/studies/{slug}/children/{pk}/results/")
    wait_until_drawn(page)


def wait_until_drawn(page):
    expect(page.locator(".plot:not([data-state=drawn])")).to_have_count(0)


def assert_usable(page):
    wait_until_drawn(page)
    violations = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [
        (each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")
    ] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect(page.locator("h1")).to_have_count(1)


def test_a_childs_page_opens_by_keyboard_on_a_tablet(sign_in, server):
    page = sign_in("clinician", viewport=TABLET)
    open_child(page, server, "simulated", "CP1")
    for section in page.locator("details[hx-get]").all():
        section.locator("summary").first.press("Enter")
        expect(section.locator(".plot").first).to_have_attribute("data-state", "drawn")
    page.locator("#parameter-group").select_option("harmonic_ratio")
    expect(page.get_by_role("img", name="Sternum: harmonic ratio, vertical (VT)")).to_be_visible()
    assert_usable(page)
    point = page.locator("details", has_text="Timeline across").locator(".scatterlayer .point").first
    point.hover(force=True)
    point.click(force=True)
    page.wait_for_url(re.compile(r"/recordings/\d+/$"))


@pytest.mark.parametrize("slug", ["siegen-published", "simulated"])
def test_the_report_prints_on_two_pages(sign_in, server, slug):
    page = sign_in("clinician")
    open_child(page, server, slug, "CP6")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 2


def test_the_cohort_dashboard_keeps_its_filters_and_saves_its_figures(sign_in):
    page = sign_in("statistician", viewport=TABLET)
    page.goto("/studies/siegen-published/cohort/")
    page.get_by_label("GMFCS").select_option("I")
    page.get_by_role("button", name="Show").click()
    page.wait_for_url(re.compile("gmfcs=I"))
    assert_usable(page)
    for tab in page.get_by_role("navigation", name="Cohort").get_by_role("link").all_inner_texts()[:0:-1]:
        with page.expect_navigation():
            page.get_by_role("link", name=tab, exact=True).click()
        expect(page.get_by_label("GMFCS")).to_have_value("I")
        assert_usable(page)
    saved = {}
    for kind in ("table", "SVG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Save as {kind}").first.click()
        saved[kind] = download.value.path().read_text(encoding="utf-8")
    assert re.search(r'"CP6","Sternum: RMS acceleration, side to side[^"]*",-0\.50\d*,"beyond"', saved["table"])
    assert all("imported" in text and "CP6" in text and "CP5" not in text for text in saved.values())
