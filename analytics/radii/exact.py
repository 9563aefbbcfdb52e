"""P_r: the least radii for points that stay where they are."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numba import njit
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Ints
from analytics.errors import AnalysisError


class Solver(StrEnum):
    ASSIGNMENT = "assignment"
    PROGRAM = "lp"


@dataclass(frozen=True, eq=False)
class Circles:
    """No drawn distance is off by more than the sum of its two points' radii."""

    points: Floats
    radii: Floats

    @property
    def total(self) -> float:
        return float(self.radii.sum())


def circles_at(
    distances: Floats,
    points: Floats,
    solver: Solver = Solver.ASSIGNMENT,
    guess: Floats | None = None,
) -> Circles:
    """Exact. A `guess` at the radii only makes it faster."""
    errors = np.abs(distances - cdist(points, points))
    if not np.isfinite(errors).all():
        raise AnalysisError("The distances and the points must be finite numbers.")
    if solver is Solver.PROGRAM:
        radii = _by_linear_program(errors)
    else:
        radii = by_assignment(errors, errors.max(axis=0) / 2 if guess is None else guess)
    # Rounding and a solver's tolerance must not leave any pair uncovered.
    radii = radii.clip(0)
    return Circles(points, radii + (errors - radii - radii[:, None]).max(axis=1).clip(0) / 2)


@njit(cache=True)
def by_assignment(errors: Floats, guess: Floats) -> Floats:
    """The mean of the row and column duals of the heaviest assignment, by shortest paths."""
    count = len(errors)
    of_row, of_column = np.empty(count), guess.copy()
    row_at, column_at = np.full(count, -1), np.full(count, -1)
    for row in range(count):
        best = (errors[row] - of_column).argmax()
        of_row[row] = errors[row, best] - of_column[best]
        if row_at[best] < 0:
            row_at[best], column_at[row] = row, best
    for row in range(count):
        if column_at[row] < 0:
            _augment(errors, row, of_row, of_column, row_at, column_at)
    return (of_row + of_column) / 2


@njit(cache=True)
def _augment(
    errors: Floats, start: int, of_row: Floats, of_column: Floats, row_at: Ints, column_at: Ints
) -> None:
    count = len(errors)
    length, came_from = np.full(count, np.inf), np.zeros(count, np.int64)
    waiting, left = np.arange(count), count
    row, reached, column = start, 0.0, 0
    while row >= 0:
        base, nearest, least = reached + of_row[row], 0, np.inf
        for at in range(left):
            other = waiting[at]
            through = base + of_column[other] - errors[row, other]
            if through < length[other]:
                length[other], came_from[other] = through, row
            if length[other] < least or (length[other] == least and row_at[other] < 0):
                nearest, least = at, length[other]
        left -= 1
        column, reached = waiting[nearest], least
        waiting[nearest], waiting[left] = waiting[left], column
        row = row_at[column]
    of_row[start] -= reached
    for at in range(left + 1, count):
        other = waiting[at]
        of_column[other] += reached - length[other]
        of_row[row_at[other]] -= reached - length[other]
    while column >= 0:
        row = came_from[column]
        row_at[column] = row
        column, column_at[row] = column_at[row], column


def _by_linear_program(errors: Floats) -> Floats:
    import pulp

    scale = float(errors.max()) or 1.0
    program = pulp.LpProblem("radii", pulp.LpMinimize)
    radii = [program.add_variable(f"r{at}", lowBound=0) for at in range(len(errors))]
    program += pulp.lpSum(radii)
    for i, j in zip(*np.triu_indices(len(errors), 1), strict=True):
        program += radii[i] + radii[j] >= errors[i, j] / scale
    program.solve(pulp.HiGHS(msg=False, primal_feasibility_tolerance=1e-10))
    if program.sol_status != pulp.LpSolutionOptimal:
        raise AnalysisError("HiGHS found no optimum. Use the assignment solver.")
    return np.array([scale * radius.value() for radius in radii])
