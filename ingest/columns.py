"""A table as it was found, before its cells mean anything."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ingest.cells import Cell, classify

SAMPLE_CELLS = 120


@dataclass(eq=False)
class Column:
    """Cells are text, or numbers from a typed file. `sample` is spread over the filled ones."""

    header: str
    unit: str
    cells: pa.ChunkedArray
    sample: list[str]
    kinds: Counter[Cell]

    def release(self) -> None:
        """Let go of the cells, which are the largest thing in memory."""
        self.cells = pa.chunked_array([], pa.string())

    def share(self, *kinds: Cell) -> float:
        """Among the sampled cells that are neither blank nor a word for missing."""
        present = self.kinds.total() - self.kinds[Cell.BLANK] - self.kinds[Cell.MISSING]
        return sum(self.kinds[kind] for kind in kinds) / max(1, present)


@dataclass
class RawTable:
    name: str
    label: str
    columns: list[Column]
    separator: str = ""


def make_column(header: str, unit: str, cells: pa.ChunkedArray) -> Column:
    filled = cells.drop_null() if 2 * cells.null_count > len(cells) else cells
    # Seeded random rows, as a fixed stride may fall in step with the points of a long table.
    typed = cells.type != pa.string()
    size = min(len(filled), SAMPLE_CELLS // 4 if typed else SAMPLE_CELLS)
    rows = np.sort(np.random.default_rng(0).choice(len(filled), size, replace=False)).tolist()
    sample = [str(cell).strip() for row in rows if (cell := filled[row].as_py()) is not None]
    return Column(header, unit, cells, sample, Counter(map(classify, sample)))
