"""A user's hands and eyes, for browser tests."""

from urllib.parse import parse_qsl, urlsplit


def settings_in_url(page):
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))


def wait_for_setting(page, name, value):
    page.wait_for_function(
        "([name, value]) => new URL(location).searchParams.get(name) === value", arg=[name, value]
    )


def settle(page):
    """Wait until no callback or chart has been pending for a moment."""
    page.evaluate(
        """async () => {
            for (let calm = 0, looks = 0; calm < 5; looks++) {
                if (looks > 600) throw new Error("The page never came to rest.");
                await new Promise((done) => setTimeout(done, 60));
                const drawing = document.querySelector(".dash-graph--pending");
                calm = window.store.getState().isLoading || drawing ? 0 : calm + 1;
            }
        }"""
    )


def drag_slider(page, slider_id, handle, fraction):
    track = page.locator(f"#{slider_id} .dash-slider-track").bounding_box()
    page.locator(f"#{slider_id} [role=slider]").nth(handle).hover()
    page.mouse.down()
    page.mouse.move(track["x"] + fraction * track["width"], track["y"], steps=4)
    page.mouse.up()
    settle(page)


def choose(page, menu_id, label):
    page.locator(f"#{menu_id}").click()
    page.locator(".dash-dropdown-content").get_by_text(label).first.click()


def traces(page, chart_id):
    return page.evaluate(
        """(id) => document.querySelector(`#${id} .js-plotly-plot`)._fullData.map((trace) => ({
            name: trace.name,
            x: Array.from(trace.x ?? []),
            y: Array.from(trace.y ?? []),
            text: Array.from(trace.text ?? []),
        }))""",
        chart_id,
    )


def click_point(page, chart_id, x, y):
    """Click where the data point is drawn, with the mouse."""
    left, top = page.evaluate(
        """([id, x, y]) => {
            const plot = document.querySelector(`#${id} .js-plotly-plot`);
            const { xaxis, yaxis } = plot._fullLayout;
            const box = plot.getBoundingClientRect();
            return [box.x + xaxis._offset + xaxis.d2p(x), box.y + yaxis._offset + yaxis.d2p(y)];
        }""",
        [chart_id, x, y],
    )
    page.mouse.move(left - 1, top)
    page.mouse.move(left, top)
    page.wait_for_selector(f"#{chart_id} .hovertext")
    page.mouse.click(left, top)


def record_jobs(page):
    """A list that gains an item whenever the page starts or polls a background job."""
    jobs = []

    def note(request):
        if '-outcome.data","outputs"' in (request.post_data or ""):
            jobs.append(request.url)

    page.on("request", note)
    return jobs
