"""Real servers for the tests to talk to. `python -m scripts.services` installs those missing."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

_PACKAGES = {"mosquitto": "mosquitto", "nginx": "nginx-light", "redis-server": "redis-server"}
# Unpacked here and not installed, so that no system service starts.
_UNPACKED = Path(sys.prefix) / "services"
_START_SECONDS = 30


def find(program: str) -> str | None:
    folders = [os.environ.get("PATH", ""), "/usr/sbin", *map(str, _UNPACKED.glob("usr/*bin"))]
    return shutil.which(program, path=os.pathsep.join(folders))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def running(program: str, port: int, *arguments: str | Path) -> Iterator[None]:
    """The program, from when it listens on the loopback `port` until the block ends."""
    libraries = os.pathsep.join(map(str, _UNPACKED.glob("**/lib/*-linux-*")))
    with subprocess.Popen(
        [find(program) or program, *arguments],
        env={**os.environ, "LD_LIBRARY_PATH": libraries},
        stdout=subprocess.DEVNULL,
    ) as process:
        try:
            deadline = time.monotonic() + _START_SECONDS
            while not _listens(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{program} did not start.")
                time.sleep(0.05)
            yield
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                for member in (*psutil.Process(process.pid).children(), process):
                    member.kill()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _unpack(packages: list[str]) -> None:
    archives = _UNPACKED / "archives"
    (archives / "partial").mkdir(parents=True, exist_ok=True)
    fetch = ["apt-get", "install", "-qq", "-y", "--download-only", "--no-install-recommends"]
    subprocess.run(["apt-get", "update", "-qq"], check=False)
    subprocess.run([*fetch, "-o", f"Dir::Cache::archives={archives}", *packages], check=False)
    for archive in archives.glob("*.deb"):
        subprocess.run(["dpkg-deb", "--extract", archive, _UNPACKED], check=True)


def main() -> None:
    missing = [package for program, package in _PACKAGES.items() if not find(program)]
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        _unpack(missing)
    if lacking := [program for program in _PACKAGES if not find(program)]:
        print(f"\n!!! NOT ON PATH, SO THEIR TESTS ARE SKIPPED: {lacking}\n", file=sys.stderr)
        sys.exit(1 if os.environ.get("CI") else 0)


if __name__ == "__main__":
    main()
