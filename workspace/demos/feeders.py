"""The simulated grid's stations and lines. The place names are invented."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from ingest.topology import Edge, Node, Topology

SUBSTATION = "Substation"


class Use(Enum):
    """The customers that take most of a station's load."""

    HOMES = auto()
    HEATED_HOMES = auto()  # with storage heaters that charge at night
    SHOPS = auto()
    WORKS = auto()  # one shift
    MILL = auto()  # three shifts
    FARMS = auto()


@dataclass(frozen=True)
class Station:
    """`x` and `y` are kilometers from the substation. `load` is a usual peak; both it and the
    installed `solar` are in kW."""

    name: str
    x: float
    y: float
    use: Use
    load: float
    solar: float = 0.0


@dataclass(frozen=True)
class Branch:
    """Stations in a row, fed from the node `start`."""

    feeder: str
    start: str
    stations: tuple[Station, ...]


BRANCHES = (
    Branch(
        "North feeder",
        SUBSTATION,
        (
            Station("Aldermere", -0.2, 1.1, Use.SHOPS, 310),
            Station("Birchfold", -0.4, 2.2, Use.HOMES, 190),
            Station("Corvale", -0.3, 3.3, Use.HOMES, 150, 30),
            Station("Dunhollow", 0.7, 4.2, Use.HEATED_HOMES, 170),
            Station("Elmreach", 1.9, 4.4, Use.HOMES, 110, 260),
            Station("Fernwick", 3.1, 4.1, Use.FARMS, 80, 310),
        ),
    ),
    Branch(
        "North feeder",
        "Corvale",
        (
            Station("Gorsemoor", -1.3, 4.3, Use.FARMS, 70),
            Station("Hazelmoss", -2.5, 4.6, Use.HOMES, 90, 200),
        ),
    ),
    Branch(
        "East feeder",
        SUBSTATION,
        (
            Station("Ironlea", 1.2, 0.2, Use.WORKS, 420),
            Station("Juniperton", 2.3, 0.1, Use.MILL, 640),
            Station("Kilnbrook", 3.5, 0.3, Use.WORKS, 350, 70),
            Station("Larkmead", 4.4, 1.2, Use.HOMES, 160),
            Station("Millhaven", 4.5, 2.3, Use.SHOPS, 180),
            Station("Nethercray", 4.1, 3.3, Use.HOMES, 130),
        ),
    ),
    Branch(
        "East feeder",
        "Juniperton",
        (
            Station("Oakhithe", 2.2, 1.3, Use.WORKS, 240),
            Station("Pennywell", 2.4, 2.4, Use.HOMES, 140),
        ),
    ),
    Branch(
        "East feeder",
        "Kilnbrook",
        (
            Station("Quarrydene", 4.6, -0.6, Use.MILL, 480),
            Station("Rushmarsh", 5.8, -0.8, Use.FARMS, 60),
        ),
    ),
    Branch(
        "South feeder",
        SUBSTATION,
        (
            Station("Saltgate", 0.2, -1.1, Use.SHOPS, 380),
            Station("Thornmarket", 0.1, -2.2, Use.SHOPS, 290),
            Station("Umberlow", 1.1, -3.1, Use.HOMES, 210),
            Station("Valecross", 2.3, -3.2, Use.HOMES, 170, 35),
            Station("Wrenfield", 3.3, -2.4, Use.HEATED_HOMES, 200),
            Station("Yarrowby", 3.6, -1.3, Use.HOMES, 120),
        ),
    ),
    Branch(
        "South feeder",
        "Thornmarket",
        (
            Station("Ashenford", -0.8, -3.2, Use.HOMES, 180),
            Station("Bramblecot", -1.0, -4.3, Use.HEATED_HOMES, 140),
            Station("Cloverhay", -2.1, -4.6, Use.FARMS, 90, 280),
        ),
    ),
    Branch("South feeder", "Valecross", (Station("Dovermead", 2.6, -4.4, Use.HOMES, 100, 230),)),
    Branch(
        "West feeder",
        SUBSTATION,
        (
            Station("Eastwold", -1.2, -0.1, Use.SHOPS, 260),
            Station("Foxbarrow", -2.3, -0.3, Use.HOMES, 220),
            Station("Greyweir", -3.4, -0.2, Use.WORKS, 300),
            Station("Heronsey", -4.3, 0.8, Use.HOMES, 150),
            Station("Ivythorpe", -4.4, 2.0, Use.HEATED_HOMES, 160),
            Station("Kestrelby", -3.6, 3.1, Use.FARMS, 75),
        ),
    ),
    Branch(
        "West feeder",
        "Foxbarrow",
        (
            Station("Lindenrow", -2.2, 0.9, Use.HOMES, 200),
            Station("Mossgarth", -1.6, 1.9, Use.SHOPS, 150),
        ),
    ),
    Branch(
        "West feeder",
        "Greyweir",
        (
            Station("Nettlewyke", -3.6, -1.4, Use.HOMES, 130, 25),
            Station("Otterlade", -3.3, -2.6, Use.HOMES, 110),
            Station("Pipersend", -4.3, -3.5, Use.FARMS, 65, 240),
            Station("Reedholme", -5.5, -3.4, Use.HOMES, 85),
        ),
    ),
)
RING_CLOSURES = (
    Edge("Fernwick", "Nethercray", open=True),
    Edge("Hazelmoss", "Kestrelby", open=True),
    Edge("Yarrowby", "Quarrydene", open=True),
    Edge("Otterlade", "Ashenford", open=True),
    Edge("Pennywell", "Millhaven"),
    Edge("Lindenrow", "Heronsey"),
)
STATIONS = tuple(station for branch in BRANCHES for station in branch.stations)


def grid_topology() -> Topology:
    nodes = (Node(SUBSTATION, 0.0, 0.0), *(Node(s.name, s.x, s.y) for s in STATIONS))
    lines = (
        Edge(*ends)
        for branch in BRANCHES
        for ends in pairwise([branch.start, *(station.name for station in branch.stations)])
    )
    return Topology(nodes, (*lines, *RING_CLOSURES))
