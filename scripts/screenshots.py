"""Make the pictures in the docs from the simulated demos, or only those named.

`python -m scripts.screenshots [NAME...]`
"""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from scripts import chromium
from scripts.serving import serving

_IMAGES = Path(__file__).parent.parent / "docs" / "images"
# A picture's name, its address, and what shows that the page has finished drawing.
_PICTURES = (
    ("network", "/network?data=demo-grid", ".graph canvas"),
    ("radii", "/radii?data=demo-building", ".totals-charts .main-svg"),
    ("stream", "/stream", ".alarms li.open"),
    ("dynamics", "/dynamics?data=demo-signals", "#dynamics-close-up .main-svg"),
    ("wall", "/findings?kiosk", ".finding .main-svg"),
    ("findings", "/", ".finding .main-svg"),
    ("behavior", "/behavior?from=2025-02-01&to=2025-03-09", ".sensor .main-svg"),
)


def main() -> None:
    names = [name for name, *_ in _PICTURES]
    if unknown := set(sys.argv[1:]) - set(names):
        sys.exit(f"No picture is called {min(unknown)}. They are {', '.join(names)}.")
    with (
        tempfile.TemporaryDirectory() as workspace,
        serving(Path(workspace)) as server,
        sync_playwright() as playwright,
    ):
        page = chromium.launch(playwright).new_page(viewport={"width": 1440, "height": 900})
        for name, address, drawn in _PICTURES:
            if name not in (sys.argv[1:] or names):
                continue
            page.goto(server.url + address)
            page.wait_for_selector(drawn, timeout=120_000)
            page.wait_for_selector(".gate.working", state="detached", timeout=120_000)
            page.wait_for_timeout(2_500)
            page.screenshot(path=_IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
