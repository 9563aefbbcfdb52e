"""The public exports give their known values."""

import numpy as np
import pytest

from ingest import NoTimeError, read, read_table


def total(dataset, index=0):
    return dataset.statistics[index].mean * dataset.statistics[index].readings


@pytest.mark.parametrize(
    ("file", "step", "sensors", "name", "unit", "mean"),
    [
        ("exports/siemens-insight.csv", 900, 162, "EV.CUH2.V", "", 25.89),
        ("exports/niagara-rtu.csv", 3600, 10, "RTU_11_DA_T", "°F", 66.44),
        ("exports/niagara-vav.csv", 300, 1, "niagara-vav", "cfm", 101.5),
        ("exports/metasys.csv.gz", 1800, 1, "Campus-Electric-Meter", "kW", 944),
        ("exports/hobo.csv", 900, 2, "Temp", "°C", 12.95),
        ("exports/eplusout.csv", 3600, 143, "Environment:Site Outdoor Air Drybulb", "°C", 24.22),
        ("exports/lastgang.csv", 900, 1, "lastgang", "", 159.2),
        ("buildings/energydata_complete.csv.zip", 600, 28, "T1", "", 21.687),
    ],
)
def test_means(reference, file, step, sensors, name, unit, mean):
    dataset = read([reference / file])
    index = next(i for i, found in enumerate(dataset.names) if found.startswith(name))
    assert (dataset.step_seconds, len(dataset.sensors)) == (step, sensors)
    assert dataset.sensors[index].unit == unit
    assert dataset.statistics[index].mean == pytest.approx(mean, rel=5e-4)
    assert not any(sensor.counter for sensor in dataset.sensors)


@pytest.mark.parametrize(
    ("file", "step", "totals"),
    [
        ("home-assistant.csv.gz", 3600, [3862.02]),
        ("grafana.csv", 3600, [634]),
        ("day-per-row.csv", 900, [269.28]),
        ("nem12.csv", 300, [589.17, 270.74]),
    ],
)
def test_totals(reference, file, step, totals):
    dataset = read([reference / "exports" / file])
    assert dataset.step_seconds == step
    assert [total(dataset, i) for i in range(len(dataset.sensors))] == pytest.approx(
        totals, abs=0.01
    )
    assert np.nanmin(dataset.values) >= 0
    assert np.nanmax(dataset.values) < 20


@pytest.mark.parametrize(
    ("file", "step", "rows", "sensors", "start"),
    [
        ("exports/hobo.csv", 900, 20_881, 2, "2021-04-08T23:00"),
        ("exports/eplusout.csv", 3600, 7 * 24, 143, "2017-07-25T00:00"),
        ("exports/day-per-row.csv", 900, 2880, 1, "2024-09-01T00:00"),
        ("exports/metasys.csv.gz", 1800, 19_102, 1, "2015-08-27T14:30"),
        ("buildings/energydata_complete.csv.zip", 600, 19_735, 28, "2016-01-11T17:00"),
        ("buildings/combined_Room1.csv.gz", 300, 29 * 288, 27, "2021-09-07T00:00"),
        ("buildings/datatraining.txt", 60, 8143, 6, "2015-02-04T17:51"),
        ("buildings/RECCNTR.AUDIT.TRENDRPT_171016.csv.gz", 900, 4077, 59, "2017-08-18T00:00"),
        ("faults/MZVAV-2-2.csv.gz", 60, 26 * 1440, 18, "2007-08-28T00:00"),
        ("faults/SZCAV.csv.gz", 60, 15 * 1440, 15, "2017-03-11T00:00"),
        ("faults/CEC_compiled_data_4b_updated.csv.gz", 900, 40_673, 2, "2020-01-07T20:15"),
        ("faults/ambient_temperature_system_failure.csv", 3600, 7267, 1, "2013-07-04T00:00"),
        ("faults/nyc_taxi.csv", 1800, 10_320, 1, "2014-07-01T00:00"),
        ("grid/simbench-rural/readings.csv.gz", 900, 366 * 96, 94, "2016-01-01T00:00"),
        ("grid/Lucid_Data_10-16-17_to_10-16-17.csv.gz", 900, 33_361, 20, "2016-10-16T00:00"),
        ("grid/ETTh1.csv.gz", 3600, 17_420, 7, "2016-07-01T00:00"),
        ("grid/data_2011-2012.csv", 1800, 366 * 48, 2, "2011-07-01T00:00"),
        ("streams/skab-valve1-0.csv", 1, 1147, 10, "2020-03-09T10:14:33"),
    ],
)
def test_shapes(reference, file, step, rows, sensors, start):
    dataset = read([reference / file])
    assert (dataset.step_seconds, *dataset.values.shape) == (step, rows, sensors)
    assert dataset.clock[0] == np.datetime64(start)
    assert np.all(np.diff(dataset.instants) >= np.timedelta64(step, "s"))
    assert not any(sensor.counter for sensor in dataset.sensors)
    assert len(dataset.notes) < 12


def test_the_long_day_of_a_load_profile_keeps_its_100_rows(reference):
    days = read([reference / "exports/lastgang.csv"]).clock.astype("datetime64[D]")
    assert np.count_nonzero(days == np.datetime64("2012-10-28")) == 100


@pytest.mark.parametrize(
    ("file", "shape", "texts"),
    [
        ("papers/cars.tsv", (18, 6), 1),
        ("papers/soybean-small.csv", (47, 35), 1),
        ("papers/Coffee_TRAIN.txt", (28, 287), 0),
        ("streams/d00_te.dat", (960, 52), 0),
        ("grid/simbench-rural/nodes.csv", (95, 2), 1),
        ("grid/simbench-rural/edges.csv", (99, 1), 2),
    ],
)
def test_plain_tables(reference, file, shape, texts):
    table = read_table(reference / file)
    assert (table.values.shape, len(table.text)) == (shape, texts)
    with pytest.raises(NoTimeError):
        read([reference / file])
