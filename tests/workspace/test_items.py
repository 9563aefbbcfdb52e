import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics.pairwise import nan_euclidean_distances

from analytics.errors import AnalysisError
from ingest import Table, read_table
from tests.logs import daily_rhythm, dataset_of
from workspace import datasets
from workspace.items import Choice, of_log, of_table
from workspace.radii import RadiiSettings, project

NAN = np.nan


def table_of(rows, **text):
    values = np.array(rows, float)
    return Table(tuple(f"c{at}" for at in range(values.shape[1])), values, text, None)


def test_missing_values_empty_rows_and_empty_columns():
    rows = [[1, 2, 3, NAN], [2, NAN, 5, NAN], [NAN] * 4, [0, 1, 1, NAN]]
    found = of_table(table_of(rows), Choice())
    assert found.rows.tolist() == [0, 1, 3]
    np.testing.assert_allclose(
        found.distances, nan_euclidean_distances(np.array(rows)[[0, 1, 3], :3])
    )
    assert "Missing values: 1" in found.notes[0]


def test_each_distance_by_hand():
    table = table_of([[0, 0, 7], [3, 4, 7], [6, 0, 7]], kind=("a", "b", "a"))

    def first(**choice):
        return of_table(table, Choice(**choice)).distances[0, 1]

    assert first() == 5
    assert first(standardize=True) == pytest.approx(2)
    assert first(metric="curves") == pytest.approx(np.trapezoid([9, 16, 0]) ** 0.5)
    assert first(metric="gower") == pytest.approx((0.5 + 1 + 0 + 1) / 4)
    assert first(metric="eskin") == pytest.approx((2 - 2 * (9 / 11 + 4 / 6 + 1) / 3) ** 0.5)
    assert first(label="c0") == 4
    shifted = table_of([[0, 5, 0, 0, 0], [0, 0, 5, 0, 0]])
    assert of_table(shifted, Choice(metric="dtw")).distances[0, 1] == 0


def test_a_matrix_is_recognized_and_may_be_a_triangle():
    found = of_table(table_of([[0, NAN, NAN], [1, 0, NAN], [9, 1, 0]]), Choice())
    assert found.distances.tolist() == [[0, 1, 9], [1, 0, 1], [9, 1, 0]]
    # It breaks the triangle inequality by 7, and the middle point's radius counts twice.
    assert project(found, RadiiSettings(Choice())).circles.total == pytest.approx(3.5, rel=1e-4)


@pytest.mark.parametrize(
    ("rows", "choice", "cause"),
    [
        ([[0, 1], [2, 0]], {}, "Row 1 to Row 2 .* not symmetric"),
        ([[0, -1], [-1, 0]], {}, "is negative"),
        ([[1, 2], [2, 1]], {"metric": "precomputed"}, "is not 0"),
        ([[0, 1, 2]], {"metric": "precomputed"}, "square"),
        ([[1, NAN], [NAN, 1]], {}, "Row 1 and Row 2 have no column"),
        ([[1, NAN], [2, 1]], {"metric": "dtw"}, "Row 1 has missing values"),
        ([[1, 2]], {"label": "class"}, "no column 'class'"),
    ],
)
def test_refusals_name_the_cause(rows, choice, cause):
    with pytest.raises(AnalysisError, match=cause):
        of_table(table_of(rows), Choice(**choice))


def test_a_long_table_is_sampled_and_says_so():
    values = np.random.default_rng(0).normal(size=(2_100, 2))
    found = of_table(table_of(values), Choice())
    assert "sample of 2,000 of the 2,100 rows" in found.notes[0]
    np.testing.assert_allclose(found.distances, cdist(values[found.rows], values[found.rows]))


def test_days_and_sensors_of_a_log():
    log = dataset_of(daily_rhythm(10))
    days = of_log(log, Choice(dates=("2024-03-05", "2024-03-08..2024-03-09")))
    assert days.groupings == {"Day type": ("Weekdays", "Weekdays", "Weekends")}
    by_day = log.values.reshape(10, -1)[[1, 4, 5]]
    np.testing.assert_allclose(days.distances, cdist(by_day, by_day) / 96**0.5)
    sensors = of_log(log, Choice("sensors"))
    np.testing.assert_allclose(sensors.distances, cdist(log.values.T, log.values.T) / 240**0.5)
    with pytest.raises(AnalysisError, match="None of the chosen days"):
        of_log(log, Choice(dates=("2030-01-01..",)))


def total_of(table, **choice):
    return project(of_table(table, Choice(**choice)), RadiiSettings(Choice())).circles.total


def test_iris_beats_the_paper():
    assert total_of(datasets.load_table("demo-iris")) <= 16


def test_the_papers_other_tables(reference, tmp_path):
    papers, coffee = reference / "papers", tmp_path / "coffee.txt"
    coffee.write_text(
        "".join((papers / f"Coffee_{part}.txt").read_text() for part in ("TRAIN", "TEST"))
    )
    assert total_of(read_table(coffee), label="Column 1") <= 21.41
    assert total_of(read_table(papers / "cars.tsv"), standardize=True) <= 3.28
    assert total_of(read_table(papers / "soybean-small.csv"), metric="eskin") <= 3.54
