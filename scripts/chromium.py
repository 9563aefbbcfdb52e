"""Find a Chromium for the browser tests, or install one: `python -m scripts.chromium`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Playwright, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_OFFLINE_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
)
MISSING = "NO CHROMIUM: EVERY BROWSER TEST IS SKIPPED. Put `chromium` on PATH to run them."


def find(playwright: Playwright) -> str | None:
    """A Chromium on PATH, or else the one that Playwright installed."""
    on_path = next(filter(None, map(shutil.which, _NAMES)), None)
    bundled = playwright.chromium.executable_path
    return on_path or (bundled if Path(bundled).exists() else None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find(playwright), args=_OFFLINE_FLAGS)


def launch_profile(playwright: Playwright, folder: Path) -> BrowserContext:
    """A browser that keeps its caches in the folder."""
    return playwright.chromium.launch_persistent_context(
        folder,
        executable_path=find(playwright),
        args=_OFFLINE_FLAGS,
        viewport={"width": 1440, "height": 900},
    )


def _installers() -> list[list[list[str]]]:
    from_playwright = [[sys.executable, "-m", "playwright", "install", "chromium"]]
    if shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0:
        from_apt = [["apt-get", "update", "-qq"], ["apt-get", "install", "-qq", "-y", "chromium"]]
        return [from_apt, from_playwright]
    return [from_playwright]


def main() -> None:
    with sync_playwright() as playwright:
        for commands in _installers():
            if find(playwright):
                return
            for command in commands:
                subprocess.run(command, check=False)
        if find(playwright):
            return
    print(f"\n{'!' * 80}\n{MISSING}\n{'!' * 80}\n", file=sys.stderr)
    sys.exit(1 if os.environ.get("CI") else 0)


if __name__ == "__main__":
    main()
