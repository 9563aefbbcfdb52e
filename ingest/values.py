"""Step 4, find values: numbers in either notation, units within values, states and status words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ingest.cells import Cell, classify, marks_that_fit, parse_number, split_number, state_of, tidy
from ingest.columns import SAMPLE_CELLS, Column, RawTable
from ingest.dataset import Kind
from ingest.errors import AmbiguousError, Choice
from ingest.notes import Notes
from ingest.stamps import Floats
from ingest.units import conversion, split_unit, unit_kind
from ingest.vocabulary import BAD_QUALITY

MAX_STATES = 12
_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"


@dataclass(frozen=True)
class Series:
    """One column's, or one point's, readings.

    Attributes:
        name: empty where the header is only a word such as `Value`.
        values: (rows,), NaN where there is no reading.
        lost: (rows,), True where the file says that the reading is missing; None if nowhere.
        labels: for named states, the name that each value 0, 1, 2... stands for.
        switch: the values were words such as On and Off.
    """

    name: str
    unit: str
    values: Floats
    lost: NDArray[np.bool_] | None = None
    labels: tuple[str, ...] = ()
    switch: bool = False

    def take(self, rows: NDArray[np.int64] | NDArray[np.bool_]) -> "Series":
        lost = None if self.lost is None else self.lost[rows]
        return replace(self, values=self.values[rows], lost=lost)


def find_decimal(table: RawTable, columns: Sequence[Column], notes: Notes) -> str:
    """The mark that settles numbers such as 1,234, from the numbers that allow only one."""
    texts = [column for column in columns if pa.types.is_string(column.cells.type)]
    votes, open_cases = _votes(cell for column in texts for cell in column.sample)
    if table.separator and len(texts) < len(columns):
        votes["."] += SAMPLE_CELLS * (len(columns) - len(texts))  # Already read as numbers.
    if open_cases and not votes:
        whole = (column.cells.drop_null().unique()[:50_000].to_pylist() for column in texts)
        votes, open_cases = _votes(cell for cells in whole for cell in cells)
    if votes:
        mark = votes.most_common(1)[0][0]
    else:
        mark = _by_convention(table, texts, open_cases[0]) if open_cases else "."
    if mark == ",":
        notes.add("Read the numbers of {names} with a decimal comma.", table.name)
    elif any("," in digits for digits in open_cases):
        notes.add("Read commas in the numbers of {names} as marking thousands.", table.name)
    return mark


def _votes(cells: Iterable[str]) -> tuple[Counter[str], list[str]]:
    votes: Counter[str] = Counter()
    open_cases = []
    for cell in cells:
        if ("." in cell or "," in cell) and (parts := split_number(tidy(cell))):
            marks = marks_that_fit(parts[1])
            if len(marks) == 1:
                votes[marks] += 1
            elif marks and not parts[1].isdigit():
                open_cases.append(parts[1])
        if votes.total() > 2000:
            break
    return votes, open_cases


def _by_convention(table: RawTable, columns: Sequence[Column], example: str) -> str:
    mark = "," if "," in example else "."
    marked = [column.sample for column in columns if any(mark in cell for cell in column.sample)]
    # Beside 987, 1,012 is likely a thousand.
    hundreds = any(cell.isdigit() and len(cell) == 3 for sample in marked for cell in sample)
    # Nothing in a building reads 18,771 °C.
    if any(_is_small(column) for column in columns if column.sample in marked):
        return mark
    if mark == "." and table.separator != ";" and not (hundreds and table.separator != ","):
        return "."
    if mark == "," and table.separator == "," and hundreds:
        return "."
    if mark == "," and table.separator == ";" and not hundreds:
        return ","
    small, large = example.replace(",", "."), example.replace(mark, "")
    choices = tuple(
        Choice(value, f"Decimal {word}: {example} is {small if value == mark else large}")
        for value, word in ((".", "point"), (",", "comma"))
    )
    message = f"{table.name}: {example} could be {small} or {large}. Choose the decimal mark."
    raise AmbiguousError(message, "decimal", choices)


def _is_small(column: Column) -> bool:
    unit = column.unit or split_unit(column.header)[1]
    return unit == "%" or unit_kind(unit) in (Kind.TEMPERATURE, Kind.HUMIDITY)


def parse_values(cells: pa.ChunkedArray, decimal: str) -> Series:
    """A series without a name. Text that is neither a number nor a known state is lost."""
    if not pa.types.is_string(cells.type):
        return _finite(_floats(cells))
    plain = cells
    if decimal == ",":  # With the marks swapped, 1.234 is left for the slow path to settle.
        plain = pc.replace_substring(pc.replace_substring(cells, ".", "_"), ",", ".")
    try:
        plain[:200].cast(pa.float64())  # A cast that fails is slow, so try a little first.
        return _finite(_floats(plain))
    except pa.ArrowInvalid:
        plain = pc.ascii_trim_whitespace(plain)
    simple = pc.match_substring_regex(plain, _PLAIN)
    values = _floats(pc.if_else(simple, plain, None))
    values[np.isinf(values)] = np.nan
    others = pc.invert(simple).fill_null(False)
    words = cells.filter(others).combine_chunks().dictionary_encode()
    rows, codes = np.flatnonzero(others.to_numpy()), words.indices.to_numpy()
    texts = [tidy(text) for text in words.dictionary.to_pylist()]
    numbers, unit, switch = _parse_words(texts, np.bincount(codes), decimal)
    values[rows] = numbers[codes]
    lost = np.zeros(len(values), bool)
    lost[rows] = (np.isnan(numbers) & np.array([bool(text) for text in texts], bool))[codes]
    switch = switch and bool(np.isin(values[~np.isnan(values)], (0, 1)).all())
    if len(unit) == 1 and unit.isalpha() and 2 * len(rows) < np.count_nonzero(~np.isnan(values)):
        unit = ""  # A letter after a few of the numbers is a mark, such as s for suspect.
    return Series("", unit, values, lost if lost.any() else None, switch=switch)


def _floats(cells: pa.ChunkedArray) -> Floats:
    # A copy, so that the memory is NumPy's and goes back to the system when it is freed.
    chunks = cells.cast(pa.float64(), safe=False).chunks
    return np.concatenate(
        [np.zeros(0), *(chunk.to_numpy(zero_copy_only=False) for chunk in chunks)]
    )


def _finite(values: Floats) -> Series:
    values[np.isinf(values)] = np.nan
    return Series("", "", values)


def _parse_words(
    texts: list[str], counts: NDArray[np.int64], decimal: str
) -> tuple[Floats, str, bool]:
    numbers = np.full(len(texts), np.nan)
    units = [""] * len(texts)
    switch = False
    for index, text in enumerate(texts):
        if "{" in text and BAD_QUALITY.search(text):
            continue
        if parsed := parse_number(text, decimal):
            numbers[index], units[index] = parsed
        elif (state := state_of(text)) is not None:
            numbers[index], switch = state, True
    tally: Counter[str] = Counter()
    for unit, count in zip(units, counts.tolist(), strict=True):
        tally[unit] += count if unit else 0
    usual = max(tally, key=lambda unit: tally[unit], default="")
    for unit in tally.keys() - {"", usual}:  # Dashboards write 950 W, then 1.2 kW.
        numbers[np.array(units) == unit] *= conversion(unit, usual)
    numbers[np.isinf(numbers)] = np.nan
    return numbers, usual, switch and not usual


def parse_series(cells: pa.ChunkedArray, decimal: str) -> Series | None:
    """As `parse_values`, but a few named states become 0, 1, 2... None for any other text."""
    series = parse_values(cells, decimal)
    if series.lost is None:
        return series
    readings = np.count_nonzero(~np.isnan(series.values))
    if readings and not series.switch:
        return series
    words = cells.combine_chunks().dictionary_encode()
    texts = [tidy(text).partition(" {")[0] for text in words.dictionary.to_pylist()]
    kinds = {text: classify(text) for text in texts}
    unknown = [text for text in kinds if kinds[text] in (Cell.TEXT, Cell.DATE, Cell.TIME)]
    if not unknown or (readings and np.count_nonzero(series.lost) < 0.02 * readings):
        return series
    labels = sorted(
        {text.lower() for text in kinds if text in unknown or kinds[text] == Cell.STATE}
    )
    if not 2 <= len(labels) <= MAX_STATES:
        return series if readings else None
    numbers = [labels.index(text.lower()) if text.lower() in labels else np.nan for text in texts]
    values = np.array([*numbers, np.nan])[words.indices.fill_null(len(texts)).to_numpy()]
    return Series("", "", values, series.lost & np.isnan(values), tuple(labels))
