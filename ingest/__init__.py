"""Files in, clean tables and a report of what was done out."""

from ingest.dataset import Dataset, Kind, Sensor, Statistics
from ingest.errors import AmbiguousError, Choice, LimitError, NoTimeError, ReadError
from ingest.options import Correction, Limits, ReadOptions, Source
from ingest.reader import read
from ingest.table import Table, read_table
from ingest.topology import Edge, Node, Topology, read_topology

__all__ = [
    "AmbiguousError",
    "Choice",
    "Correction",
    "Dataset",
    "Edge",
    "Kind",
    "LimitError",
    "Limits",
    "NoTimeError",
    "Node",
    "ReadError",
    "ReadOptions",
    "Sensor",
    "Source",
    "Statistics",
    "Table",
    "Topology",
    "read",
    "read_table",
    "read_topology",
]
