"""Starts a real Offbeat server for tests, checks and screenshots."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

_CHECKOUT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Served:
    url: str
    process: psutil.Process
    workspace: Path


@contextmanager
def serving(
    workspace: Path,
    *arguments: str | Path,
    command: Sequence[str | Path] = (sys.executable, _CHECKOUT / "cli.py"),
    environment: Mapping[str, str] | None = None,
    directory: Path | None = None,
) -> Iterator[Served]:
    """The server listens on a free loopback port, and is gone with its jobs afterwards."""
    with subprocess.Popen(
        [*command, "--port", "0", "--no-browser", *arguments],
        env={**os.environ, "OFFBEAT_WORKSPACE": str(workspace), **(environment or {})},
        cwd=directory,
        stdout=subprocess.PIPE,
        text=True,
    ) as started:
        process = psutil.Process(started.pid)
        try:
            assert started.stdout is not None
            address = re.search(r"http://\S+", started.stdout.readline())
            if not address:
                raise RuntimeError("The server ended before it named its address.")
            yield Served(address[0], process, workspace)
        finally:
            with suppress(psutil.NoSuchProcess):
                for member in [process, *process.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
