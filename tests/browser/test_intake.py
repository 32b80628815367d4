"""A clinic brings what it already has: a list of children, and a folder of recordings."""

from playwright.sync_api import expect

from tests.support.uploads import walk_bytes


def test_a_table_of_children_and_a_folder_with_a_bad_file(sign_in, own_study, tmp_path):
    table = tmp_path / "children.csv"
    page = sign_in("clinician")
    page.goto(f"/studies/{own_study}/children/")
    page.get_by_role("link", name="Import from a table").click()
    section = page.locator("#children")
    for cohort, expected in (("control group", "1 error"), ("TD", "Import 2 children")):
        table.write_text(f"Code;Cohort;Consent date\nKö1;CP;01.03.2025\nK2;{cohort};01.03.2025\n", encoding="cp1252")
        section.locator("[type=file]").set_input_files([])
        section.locator("[type=file]").set_input_files(table)
        section.get_by_role("button", name="Show the preview").click()
        expect(section).to_contain_text(expected)
    section.get_by_role("button", name="Import 2 children").click()
    expect(page.get_by_role("link", name="Kö1")).to_be_visible()

    folder = tmp_path / "March"
    (folder / "Kö1 pre").mkdir(parents=True)
    (folder / "Kö1 pre" / "20250303-093000_Walk.csv").write_bytes(walk_bytes(seed=11, layout="clinic"))
    (folder / "20250304-101500_Walk-TD.csv").write_bytes(walk_bytes(seed=12, layout="clinic"))
    (folder / "letter.pdf").write_bytes(b"%PDF-1.4 a letter")
    page.get_by_role("link", name="Recordings").click()
    page.get_by_role("link", name="Upload a folder").click()
    page.locator("[webkitdirectory]").set_input_files(folder)
    suggested, by_hand, bad = (page.locator("tbody tr").nth(index) for index in range(3))
    expect(bad).to_contain_text("left out")
    expect(by_hand.get_by_label("Date of the test")).to_have_value("2025-03-04")
    by_hand.get_by_label("Child").select_option(label="K2")
    by_hand.get_by_label("Timepoint").select_option("pre")
    page.get_by_role("button", name="Upload and analyse").click()
    for row, visit in ((suggested, "Kö1, pre"), (by_hand, "K2, pre")):
        expect(row.locator(".badge.good")).to_be_visible()
        expect(row).to_contain_text(visit)

    page.reload()
    page.locator("[webkitdirectory]").set_input_files(folder)
    expect(page.get_by_text("Already uploaded")).to_have_count(2)
