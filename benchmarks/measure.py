"""What every benchmark uses: a timer, a memory meter and one way to print a figure."""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import psutil

MEGABYTE = 1e6


def best_seconds(
    work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.perf_counter
) -> float:
    """The shortest of several runs, which is the one least disturbed by the machine."""
    durations = []
    for _ in range(repeats):
        start = clock()
        work()
        durations.append(clock() - start)
    return min(durations)


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """Processor time, which other programs hardly disturb."""
    return best_seconds(work, repeats, time.process_time)


def peak_bytes(work: Callable[..., object], *arguments: Any) -> int:
    """The highest resident memory of a new process that runs `work`, imports included."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_watch_memory, work, arguments).result()


def _watch_memory(work: Callable[..., object], arguments: tuple[Any, ...]) -> int:
    process = psutil.Process()
    peak = 0
    done = threading.Event()

    def sample() -> None:
        nonlocal peak
        while not done.wait(0.002):
            peak = max(peak, process.memory_info().rss)

    threading.Thread(target=sample, daemon=True).start()
    work(*arguments)
    done.set()
    # Linux keeps the exact peak; elsewhere the samples must do.
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return peak


def report(
    label: str, value: float, *, at_least: float | None = None, at_most: float | None = None
) -> None:
    """Print one figure, with its target if it has one."""
    verdict = ""
    if at_least is not None:
        verdict = f"target at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    if at_most is not None:
        verdict = f"target at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    print(f"{label:<72} {value:>10.4g}  {verdict}", flush=True)


def reference_file(relative: str) -> Path | None:
    """A file of the public reference data, or None, with a word, where that is not set up."""
    folder = os.environ.get("OFFBEAT_REFERENCE_DATA")
    if not folder:
        print(f"Skipped {relative}: OFFBEAT_REFERENCE_DATA is not set.")
        return None
    return Path(folder) / relative
