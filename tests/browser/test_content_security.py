from playwright.sync_api import expect


def test_plotly_draws_and_saves_under_the_policy(sign_in):
    page = sign_in("pi")
    page.add_script_tag(url="/static/plotly/plotly.min.js")
    with page.expect_download() as download:
        page.evaluate("""async () => {
            const chart = document.body.appendChild(Object.assign(document.createElement("div"), {id: "probe"}));
            await Plotly.newPlot(chart, [{type: "box", y: [1, 2, 4]}], {title: {text: "<b>Cadence</b>"}});
            await Plotly.downloadImage(chart, {format: "svg"});
        }""")
    assert "Cadence" in download.value.path().read_text()
    expect(page.locator("#probe .main-svg").first).to_have_css("position", "absolute")  # Plotly's own rules apply


def test_inline_scripts_do_not_run(browser, server):
    with browser.new_page() as page:
        page.goto(server.url)
        ran = page.evaluate("""() => {
            document.body.append(Object.assign(document.createElement("script"), {text: "window.ran = true"}));
            return window.ran === true;
        }""")
    assert not ran
