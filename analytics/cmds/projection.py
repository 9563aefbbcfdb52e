"""Project periods onto curves, and let new periods join."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats
from analytics.cmds.kernels import FactorMap, Kernel, fit_kernel
from analytics.cmds.solver import Sums, solve
from analytics.errors import AnalysisError

Progress = Callable[[float, str], None]

# Rows mapped at a time, which bounds the distance matrices.
CHUNK_ROWS = 1024
# The objective is a sum of fourth powers, which must fit in a float.
LARGEST_VALUE = 1e50


@dataclass(frozen=True, eq=False)
class Factor:
    """The kernel of the periods so far, as K ≈ FFᵀ before centering."""

    mapping: FactorMap
    sensors: int
    blocks: tuple[Floats, ...]  # each (periods, slots, rank), in the order they came
    sums: Sums

    def times(self, weights: Floats) -> Floats:
        """F times a vector or matrix, with periods and slots as the first two axes."""
        return np.concatenate([block @ weights for block in self.blocks])


@dataclass(frozen=True, eq=False)
class Projection:
    """One curve a period. `factor` serves `extend` and `assess`, and is the only large part."""

    kernel: Kernel
    profiles: Floats  # (periods, slots): the paper's W
    slot_positions: Floats  # (slots,): the paper's z
    objective: float  # equation 7, for the kernel FFᵀ
    factor: Factor = field(repr=False)


def project(
    cube: Floats, kernel: Kernel = Kernel.LINEAR, *, seed: int = 0, progress: Progress | None = None
) -> Projection:
    """Constrained MDS of a scaled, complete cube of shape (periods, slots, sensors).

    `seed` picks the rows that a nonlinear kernel is learned from. `progress` is told the
    fraction done and what is going on.
    """
    report = progress or _stay_quiet
    kernel = _known_kernel(kernel)
    cube, levels = _checked(cube)
    if len(cube) < 2:
        raise AnalysisError(f"Comparing periods takes at least 2 of them, not {len(cube)}.")
    if not any(np.abs(period - cube[0, 0]).max() > 1 / LARGEST_VALUE for period in cube):
        raise AnalysisError("Every sensor is constant, so there is no behavior to compare.")

    report(0.0, "Learning which moments are alike")
    mapping = fit_kernel(cube, kernel, seed)
    block = _map_rows(mapping, cube, report)
    report(0.85, "Fitting the curves")
    factor = Factor(mapping, cube.shape[2], (block,), Sums.of(block))
    projection = _solved(kernel, factor, levels, levels.mean(axis=0))
    report(1.0, "Done")
    return projection


def extend(projection: Projection, new_cube: Floats) -> Projection:
    """Append periods, scaled as the earlier ones were, keeping the picture the same way up.

    Only the new rows go through the kernel. The earlier curves shift a little, as the optimum does.
    """
    old = projection.factor
    new_cube, _ = _checked(new_cube)
    slots = len(projection.slot_positions)
    if new_cube.shape[1:] != (slots, old.sensors):
        raise AnalysisError(
            f"The new periods have {new_cube.shape[1]} slots and {new_cube.shape[2]} sensors, "
            f"but the projection has {slots} and {old.sensors}."
        )
    if len(new_cube) == 0:
        return projection
    block = _map_rows(old.mapping, new_cube, _stay_quiet)
    factor = Factor(old.mapping, old.sensors, (*old.blocks, block), old.sums + Sums.of(block))
    return _solved(projection.kernel, factor, projection.profiles, projection.slot_positions)


def _stay_quiet(fraction: float, words: str) -> None:
    """The progress callback of a caller who gave none."""


def _known_kernel(name: str) -> Kernel:
    try:
        return Kernel(name)
    except ValueError:
        raise AnalysisError(f"No kernel is called {name!r}: use {', '.join(Kernel)}.") from None


def _checked(cube: Floats) -> tuple[Floats, Floats]:
    """The cube as contiguous floats, and its mean over the sensors, (periods, slots)."""
    cube = np.ascontiguousarray(cube, dtype=np.float64)
    if cube.ndim != 3 or 0 in cube.shape[1:]:
        raise AnalysisError(f"Expected periods × slots × sensors, but the shape is {cube.shape}.")
    with np.errstate(invalid="ignore", over="ignore"):
        levels = cube @ np.full(cube.shape[2], 1 / cube.shape[2])
        size = np.sqrt(np.vdot(cube, cube))
    if size < LARGEST_VALUE:
        return cube, levels
    if missing := np.count_nonzero(~np.isfinite(cube)):
        raise AnalysisError(
            f"{missing:,} of {cube.size:,} values are missing (NaN) or infinite: fill them first."
        )
    raise AnalysisError(f"Values as large as {np.abs(cube).max():.3g} must be scaled first.")


def _map_rows(mapping: FactorMap, cube: Floats, report: Progress) -> Floats:
    rows = cube.reshape(-1, cube.shape[2])
    block = np.empty((len(rows), mapping(rows[:1]).shape[1]))
    for count, start in enumerate(range(0, len(rows), CHUNK_ROWS)):
        if count % 8 == 0:
            report(0.2 + 0.65 * start / len(rows), "Placing every moment")
        block[start : start + CHUNK_ROWS] = mapping(rows[start : start + CHUNK_ROWS])
    return block.reshape(*cube.shape[:2], -1)


def _solved(
    kernel: Kernel, factor: Factor, profile_guide: Floats, position_guide: Floats
) -> Projection:
    """Solve, and turn each axis to rise with its guide, which may cover only the first periods."""
    solution = solve(factor.sums)
    profiles = factor.times(solution.weights) + solution.offsets
    profiles *= _direction(profiles[: len(profile_guide)], profile_guide)
    positions = solution.slot_positions * _direction(solution.slot_positions, position_guide)
    return Projection(kernel, profiles, positions, solution.objective, factor)


def _direction(axis: Floats, guide: Floats) -> float:
    """+1 or −1. Where the guide says nothing, the first large value is made positive."""
    agreement = np.vdot(axis, guide - guide.mean())
    if abs(agreement) <= 1e-6 * np.linalg.norm(axis) * max(float(np.linalg.norm(guide)), 1e-6):
        agreement = axis.flat[np.argmax(np.abs(axis) >= 0.7 * np.abs(axis).max())]
    return -1.0 if agreement < 0 else 1.0
