"""The things that a Radii map compares, and their distances: days, sensors or a table's rows."""

from dataclasses import dataclass, field, replace

import numpy as np

from analytics.arrays import Floats, Ints, Times
from analytics.errors import AnalysisError
from analytics.periods import DAY, fold, prepare
from analytics.radii import metrics
from ingest import Dataset, Table

MOST_ITEMS = 2_000
_MOST_GROUPS = 12
_HOUR = 3_600


@dataclass(frozen=True)
class Choice:
    """Which items, compared how. An empty field is decided from the data.

    Attributes:
        items: days or sensors, for a log.
        metric: euclidean, curves, dtw, eskin, gower, or precomputed for a distance matrix.
        label: a table's column that names groups, and is not compared.
        dates: the only days to use, as ISO dates or `first..last` spans.
    """

    items: str = "days"
    metric: str = ""
    standardize: bool = False
    label: str = ""
    dates: tuple[str, ...] = ()
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Items:
    """`rows` are the items' places in their source. `groupings` give each item a group's name."""

    noun: str
    names: tuple[str, ...]
    rows: Ints
    metric: str
    distances: Floats
    groupings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    dates: Times | None = None
    notes: tuple[str, ...] = ()


def of_log(dataset: Dataset, choice: Choice) -> Items:
    """Hourly readings, with gaps completed as on the Behavior page."""
    step = dataset.step_seconds
    slot = _HOUR if step <= _HOUR else None
    folded = fold(dataset.clock, dataset.values, step, DAY, slot)
    prepared = prepare(folded, dataset.names, median_window=1)
    dates = folded.starts[prepared.kept_periods].astype("datetime64[D]")
    wanted = _chosen(dates, choice.dates)
    cube, dates, scales = prepared.cube[wanted], dates[wanted], prepared.scaling.scales
    if not choice.standardize:
        measured = folded.cube[prepared.kept_periods[wanted]][:, :, prepared.kept_sensors]
        cube = np.where(np.isnan(measured), cube * scales.spread + scales.median, measured)
    sensors = [dataset.sensors[at] for at in prepared.kept_sensors]
    if choice.items == "days":
        noun, names, curves = "day", dates.astype(str).tolist(), cube.transpose(0, 2, 1)
        groupings = {"Day type": np.where(np.is_busday(dates), "Weekdays", "Weekends").tolist()}
    else:
        noun, names, curves = "sensor", [one.name for one in sensors], cube.transpose(2, 0, 1)
        groupings = {
            "Kind": [one.kind.value for one in sensors],
            "Group": [one.group or "(none)" for one in sensors],
        }
    rows, notes = _sample(len(names), noun, choice.seed)
    names, metric = [names[at] for at in rows], choice.metric or "euclidean"
    if metric not in ("euclidean", "curves", "dtw"):
        raise AnalysisError(f"The {metric} distance is for tables. Use euclidean, curves or dtw.")
    # As a root mean square, so that a distance reads as a typical difference of one reading.
    distances = _of_curves(curves[rows], metric, names) / np.sqrt(curves[0].size)
    notes += [f"Left out {one.name}: {one.reason}." for one in prepared.left_out_sensors]
    if left_out := len(prepared.left_out_periods):
        notes.append(f"Days left out for too few readings: {left_out}.")
    kept_dates = dates[rows] if noun == "day" else None
    groups = _usable({name: [of[at] for at in rows] for name, of in groupings.items()})
    return Items(noun, tuple(names), rows, metric, distances, groups, kept_dates, tuple(notes))


def of_table(table: Table, choice: Choice) -> Items:
    metric = choice.metric or default_metric(table)
    names = table.labels or tuple(f"Row {at + 1}" for at in range(len(table.values)))
    text = {name: cells for name, cells in table.text.items() if cells != table.labels}
    label = choice.label or (next(iter(text)) if _has_one_label(table, text, metric) else "")
    groupings = dict(text)
    if label in table.names:
        at = table.names.index(label)
        groupings[label] = tuple(f"{value:g}" for value in table.values[:, at])
        others = table.names[:at] + table.names[at + 1 :]
        table = replace(table, names=others, values=np.delete(table.values, at, axis=1))
    elif label and label not in table.text:
        known = ", ".join([*table.text, *table.names][:8])
        raise AnalysisError(f"There is no column {label!r}. The first are {known}.")
    compared = [cells for name, cells in text.items() if name != label]
    compared = compared if metric in ("eskin", "gower") else []
    codes = np.column_stack([np.empty((len(names), 0)), *map(_codes, compared)])
    values = np.where(np.isfinite(table.values), table.values, np.nan)

    filled = np.flatnonzero(np.isfinite(np.hstack([values, codes])).any(axis=1))
    if not len(filled):
        raise AnalysisError("No column has numbers. For categories, use the eskin distance.")
    filled = np.arange(len(names)) if metric == "precomputed" else filled
    sample, notes = _sample(len(filled), "row", choice.seed)
    rows = filled[sample]
    shown = tuple(names[at] for at in rows)
    if metric == "precomputed":
        distances = metrics.given(values, names)[np.ix_(rows, rows)]
        notes.append("The table is read as a distance matrix.")
    else:
        values, codes = (part[rows][:, np.isfinite(part[rows]).any(0)] for part in (values, codes))
        distances = _of_rows(values, codes, metric, choice.standardize, shown)
        if gaps := int(np.isnan(values).sum() + np.isnan(codes).sum()):
            notes.append(f"Missing values: {gaps}. Two rows are compared on what both have.")
    if len(filled) < len(names):
        notes.append(f"Rows left out for having no values: {len(names) - len(filled)}.")
    if unused := [name for name in groupings if name == label or not compared]:
        notes.append(f"Not compared: {', '.join(unused)}.")
    ordered = sorted(groupings, key=lambda name: name != label)
    groups = _usable({name: [groupings[name][at] or "(none)" for at in rows] for name in ordered})
    return Items("row", shown, rows, metric, distances, groups, None, (*table.notes, *notes))


def default_metric(table: Table) -> str:
    rows, columns = table.values.shape
    diagonal = np.nan_to_num(table.values.diagonal())
    if rows == columns > 1 and not diagonal.any():
        return "precomputed"
    return "euclidean" if columns else "eskin"


def _has_one_label(table: Table, text: dict[str, tuple[str, ...]], metric: str) -> bool:
    """Beside numeric codes, a lone column of words is their class. Gower is meant for a mix."""
    return len(text) == 1 and bool(table.names) and metric != "gower"


def _of_rows(
    values: Floats, codes: Floats, metric: str, standardize: bool, names: tuple[str, ...]
) -> Floats:
    if metric == "eskin":
        return metrics.eskin(np.hstack([values, codes]), names)
    if metric == "gower":
        return metrics.gower(values, codes, names)
    scaled = metrics.standardized(values) if standardize else values
    return _of_curves(scaled[:, None], metric, list(names))


def _of_curves(curves: Floats, metric: str, names: list[str]) -> Floats:
    if metric == "euclidean":
        return metrics.euclidean(curves.reshape(len(curves), -1), names)
    return (metrics.warped if metric == "dtw" else metrics.between_curves)(curves, names)


def _codes(cells: tuple[str, ...]) -> Floats:
    distinct, codes = np.unique(cells, return_inverse=True)
    return np.where(np.isin(distinct, ("", "?", "NA"))[codes], np.nan, codes)


def _chosen(dates: Times, spans: tuple[str, ...]) -> Ints:
    wanted = np.full(len(dates), not spans)
    for span in spans:
        first, dots, last = span.partition("..")
        try:
            ends = np.array([first or dates[0], (last or dates[-1]) if dots else first], "M8[D]")
        except ValueError:
            raise AnalysisError(f"{span!r} is not a date such as 2025-03-12.") from None
        wanted |= (dates >= ends[0]) & (dates <= ends[1])
    if not wanted.any():
        raise AnalysisError("None of the chosen days has enough readings.")
    return np.flatnonzero(wanted)


def _sample(count: int, noun: str, seed: int) -> tuple[Ints, list[str]]:
    if count <= MOST_ITEMS:
        return np.arange(count), []
    note = (
        f"This is a random sample of {MOST_ITEMS:,} of the {count:,} {noun}s, the most that a map "
        "holds. Another seed draws another."
    )
    return np.sort(np.random.default_rng(seed).permutation(count)[:MOST_ITEMS]), [note]


def _usable(groupings: dict[str, list[str]]) -> dict[str, tuple[str, ...]]:
    return {name: tuple(of) for name, of in groupings.items() if 1 < len(set(of)) <= _MOST_GROUPS}
