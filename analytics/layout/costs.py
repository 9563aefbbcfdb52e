"""What makes a map good, in cells of line. The annealer, the router and the program share it."""

from typing import NamedTuple

# The eight directions, counterclockwise from east. A sector is an index into this.
STEPS = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


class Costs(NamedTuple):
    """`deviation` and `turn` are indexed by an angle in steps of 45°."""

    deviation: tuple[float, ...] = (0.0, 1.5, 8.0, 12.0, 16.0)
    turn: tuple[float, ...] = (0.0, 0.75, 2.0, 4.0, 12.0)
    bend: float = 4.0
    crossing: float = 14.0
    overlap: float = 24.0
    disorder: float = 20.0


COSTS = Costs()


def sectors_apart(first: int, second: int) -> int:
    return min((first - second) % 8, (second - first) % 8)
