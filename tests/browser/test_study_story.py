"""A new study from invitation, through a corrected recording, to its lock, as three people."""

from playwright.sync_api import expect

from tests.support.team import PASSWORD, walk_bytes


def invite(pi, new_page, *, name, email, role):
    pi.get_by_role("link", name="Manage study").click()
    pi.get_by_role("link", name="Members").click()
    pi.get_by_label("E-mail address").fill(email)
    pi.get_by_label("Role", exact=True).select_option(role)
    pi.get_by_role("button", name="Invite").click()
    page = new_page()
    page.goto(pi.locator("#link").inner_text())
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    expect(page.locator(".study-name")).to_have_text("Story study")
    return page


def enrol_and_upload(clinician):
    clinician.goto("/studies/story-study/children/new/")
    clinician.fill("[name=code]", "CP01")
    clinician.select_option("[name=cohort]", "CP")
    clinician.fill("[name=consent_date]", "2025-02-17")
    clinician.fill("[name=consent_version]", "1")
    clinician.locator("main button.primary").click()
    clinician.get_by_role("link", name="Upload a recording").click()
    clinician.select_option("[name=timepoint]", "pre")
    clinician.fill("[name=height_m]", "1,30")
    clinician.set_input_files("[name=file]", {"name": "walk.csv", "mimeType": "text/csv", "buffer": walk_bytes()})
    clinician.get_by_role("button", name="Upload and analyse").click()
    expect(clinician.locator("#recording")).to_have_attribute("data-status", "done")


def correct_and_accept(clinician):
    walks = clinician.get_by_role("region", name="Walk by walk")
    start, end = map(float, walks.locator("tbody td").first.inner_text().split("–"))
    clinician.get_by_text("Correct a walk, step or turn").click()
    clinician.fill("#correction [name=t]", str((start + end) / 2))
    clinician.fill("#correction [name=reason]", "Looked back at her father")
    clinician.get_by_role("button", name="Apply the correction").click()
    expect(walks.get_by_text("excluded")).to_be_visible()
    clinician.fill("#review-reason", "The other walk is clean")
    clinician.get_by_role("button", name="Accept").click()
    expect(clinician.get_by_text("Your review is saved.")).to_be_visible()


def test_the_audit_trail_tells_the_story_of_a_study(sign_in, new_page):
    pi = sign_in("pi")
    pi.get_by_role("link", name="New study").click()
    pi.get_by_label("Name", exact=True).fill("Story study")
    pi.get_by_label("Walks in a test").fill("2")
    pi.get_by_role("button", name="Create the study").click()
    clinician = invite(pi, new_page, name="The clinician", email="clinician@example.org", role="clinician")
    statistician = invite(pi, new_page, name="The statistician", email="statistician@example.org", role="statistician")

    enrol_and_upload(clinician)
    correct_and_accept(clinician)
    number = clinician.url.rstrip("/").rpartition("/")[2]
    assert statistician.goto(clinician.url).status == 403

    pi.get_by_role("link", name="Manage study").click()
    pi.get_by_role("link", name="Lock").click()
    pi.get_by_label("Reason").fill("All visits are in")
    pi.get_by_role("button", name="Lock the study").click()
    expect(pi.get_by_role("button", name="Unlock the study")).to_be_visible()
    clinician.get_by_role("button", name="Take back the review").click()  # on a page from before the lock
    expect(clinician.get_by_role("alert").first).to_contain_text("locked")

    pi.get_by_role("link", name="Audit trail").click()
    pi.get_by_label("Order").select_option("oldest")
    pi.get_by_role("button", name="Filter").click()
    pi.wait_for_url("**order=oldest*")
    told = iter(
        (step.locator("strong").inner_text(), line)
        for step in pi.locator(".story > li").all()
        for line in step.locator(".told, .why").all_inner_texts()
    )
    story = [
        ("Demo PI", "Created the study"),
        ("Demo PI", "Invited clinician@example.org"),
        ("The clinician", "The clinician joined as clinician"),
        ("The clinician", "Signed in"),
        ("The statistician", "The statistician joined as statistician"),
        ("The clinician", "Enrolled CP01"),
        ("The clinician", "Uploaded the file walk.csv"),
        ("Midline's worker", f"Analysed recording {number} of CP01"),
        ("The clinician", f"Corrected recording {number} of CP01: walk excluded"),
        ("The clinician", "Reason: Looked back at her father"),
        ("Midline's worker", f"Analysed recording {number} of CP01"),
        ("The clinician", f"Accepted recording {number} of CP01"),
        ("Demo PI", "Locked the study"),
        ("Demo PI", "Reason: All visits are in"),
    ]
    assert [line for line in story if line not in told] == []  # `in` uses up the iterator, so the order counts
    assert next(told, None) is None
