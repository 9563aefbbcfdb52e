"""Build the wheel, install it elsewhere, and use it there: `make wheel-check`.

With `--git`, the last commit is installed from its git URL instead.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from urllib.request import urlopen

from playwright.sync_api import sync_playwright

from components.shell import PLACES
from scripts import chromium
from scripts.serving import serving

_CHECKOUT = Path(__file__).parent.parent
_DAYS = 14


def install(folder: Path, *, from_git: bool) -> Path:
    """The `offbeat` command of a new environment that holds only the wheel and what it needs."""

    def uv(*arguments: str | Path) -> None:
        subprocess.run([Path(sys.executable).with_name("uv"), "--quiet", *arguments], check=True)

    source: str | Path = f"offbeat @ git+{_CHECKOUT.resolve().as_uri()}"
    if not from_git:
        uv("build", "--wheel", "--out-dir", folder, _CHECKOUT)
        (source,) = folder.glob("*.whl")
    uv("venv", "--python", sys.executable, folder / "env")
    pinned = ("--constraint", _CHECKOUT / "requirements.lock")
    uv("pip", "install", "--python", folder / "env", *pinned, source)
    return folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "offbeat"


def write_log(path: Path) -> None:
    start = datetime(2024, 3, 4)
    rows = [
        f"{start + timedelta(hours=hour)},{20 + math.sin(hour * math.tau / 24):.2f},{hour * 7 % 11}"
        for hour in range(_DAYS * 24)
    ]
    path.write_text("\n".join(["time,Room,Load", *rows]))


def check_pages(url: str) -> None:
    assets = _CHECKOUT / "assets"
    for asset in filter(Path.is_file, assets.rglob("*")):
        served = urlopen(f"{url}/assets/{asset.relative_to(assets).as_posix()}").read()
        assert served == asset.read_bytes(), f"{asset.name} differs in the wheel"
    with sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page()
        errors: list[str] = []
        local = (url, "data:", "blob:")
        page.on("console", lambda said: errors.append(said.text) if said.type == "error" else None)
        page.on(
            "request", lambda one: None if one.url.startswith(local) else errors.append(one.url)
        )
        for place in PLACES:
            page.goto(url + place.path)
            page.wait_for_selector("main h1:not(:empty)", timeout=120_000)
            print(f"{place.name}: {page.inner_text('main h1')}")
        assert not errors, errors


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        offbeat, log = install(folder, from_git="--git" in sys.argv), folder / "log.csv"
        write_log(log)
        output = subprocess.check_output([offbeat, "behavior", log, "--json"], cwd=folder)
        assert len(json.loads(output)["days"]) == _DAYS
        with serving(folder / "stored", log, command=[offbeat], directory=folder) as server:
            check_pages(server.url)
    print("The installed copy runs the main job and serves its pages and assets.")


if __name__ == "__main__":
    main()
