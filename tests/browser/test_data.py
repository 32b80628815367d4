from playwright.sync_api import expect


def test_the_options_change_what_a_link_downloads(sign_in):
    page = sign_in("statistician")
    page.goto("/studies/siegen-published/")
    page.get_by_label("Layout").select_option("long")
    page.get_by_label("Cohort").select_option("TD")
    with page.expect_download() as download:
        page.get_by_role("link", name="walks, CSV").click()
    header, *rows = download.value.path().read_text().splitlines()
    assert header.endswith("parameter,value,unit")
    assert rows and all(",TD," in row and ",imported," in row for row in rows)


def test_a_new_token_works_in_the_interactive_reference(sign_in):
    page = sign_in("statistician")
    page.goto("/tokens/")
    page.get_by_label("Name").fill("Reference")
    page.get_by_role("button", name="Make token").click()
    token = page.locator("#secret").inner_text()
    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(f"Token {token}")
    page.locator(".modal-ux button.authorize").click()
    page.locator(".modal-ux .btn-done").click()
    operation = page.locator("#operations-studies-studies_list")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text("siegen-published")
