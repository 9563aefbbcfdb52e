"""Random tables, saved in random ordinary ways, read back as they were."""

import csv
import io

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest import ReadError
from tests.ingest.logs import load
from tests.ingest.test_layouts import ONE_SENSOR, TWO_SENSORS

NAMES = ["Büro Temp", "AHU-1.SAT", "flow, east", "rh_2", "Pump 3", "x"]
SPELLINGS = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%MZ",
    "%d.%m.%Y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%d/%m/%y %H:%M",
    "%d-%b-%Y %H:%M",
    "%d/%m/%Y|%H:%M",
]
FORMS = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t"),
        "comma": st.booleans(),
        "spelling": st.sampled_from(SPELLINGS),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "newline": st.sampled_from(["\n", "\r\n", "\r"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "missing": st.sampled_from(["", "NaN", "No Data", "-9999"]),
        "order": st.sampled_from(["rising", "falling", "shuffled"]),
        **dict.fromkeys(("long", "title", "footer", "blanks", "trailing", "upper"), st.booleans()),
    }
)


def save(frame, form, random):
    def number(value):
        text = form["missing"] if np.isnan(value) else f"{value:.2f}"
        return text.replace(".", ",") if form["comma"] else text

    header = ["Date", "Time"] if "|" in form["spelling"] else ["Timestamp"]
    header += ["Point", "Value"] if form["long"] else list(frame)
    rows = []
    for time, *values in frame.itertuples():
        stamp = time.strftime(form["spelling"]).split("|")
        pairs = zip(frame, map(number, values), strict=True)
        rows += (
            [[*stamp, *pair] for pair in pairs]
            if form["long"]
            else [[*stamp, *map(number, values)]]
        )
    if form["order"] != "rising":
        rows = (
            [rows[i] for i in random.permutation(len(rows))]
            if form["order"] == "shuffled"
            else rows[::-1]
        )
    if form["blanks"]:
        rows[5:5] = [[], [""] * len(header)]
    title = [["Trend report"], ["Printed", "2024-06-30 08:00"], []] * form["title"]
    rows = [*title, header, *rows, *[["End of report"]] * form["footer"]]
    text = io.StringIO()
    csv.writer(
        text, delimiter=form["separator"], quoting=form["quoting"], lineterminator=form["newline"]
    ).writerows(row + [""] * form["trailing"] for row in rows)
    return (text.getvalue().upper() if form["upper"] else text.getvalue()).encode(form["encoding"])


@settings(max_examples=120)
@given(st.integers(0, 10**6), FORMS)
def test_any_saving_reads_back(tmp_path, seed, form):
    random = np.random.default_rng(seed)
    start = pd.Timestamp("2023-01-01") + pd.Timedelta(days=int(random.integers(700)))
    times = pd.date_range(start, periods=110, freq=random.choice(["30min", "h", "2h"]))
    names = random.choice(NAMES, random.integers(1, 5), replace=False)
    values = random.normal(20, 30, (len(times), len(names))).round(2)
    values[random.random(values.shape) < 0.05] = np.nan
    frame = pd.DataFrame(values, times, names)
    dataset = load(tmp_path, save(frame, form, random))
    found = pd.DataFrame(dataset.values, dataset.clock, [name.upper() for name in dataset.names])
    expected = frame.dropna(how="all").rename(columns=str.upper)
    assert sorted(found) == sorted(expected)
    np.testing.assert_array_equal(found.index, expected.index)
    np.testing.assert_array_equal(found[expected.columns], expected)


SAMPLES = [text for text, *_ in ONE_SENSOR.values()] + list(TWO_SENSORS.values())


def damaged(seed):
    random = np.random.default_rng(seed)
    text = SAMPLES[seed % len(SAMPLES)][: random.choice([60, 150, 400, 9000])]
    for _ in range(random.integers(6)):
        at = random.integers(len(text) + 1)
        insert = random.choice(["", "\n", '"', ",", ";", "9", "-", "é", " ", ":", "\t", "1e999"])
        text = text[:at] + insert + text[at + random.integers(12) :]
    return text


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_a_damaged_file_gives_a_sound_dataset_or_one_line(tmp_path, seed):
    try:
        dataset = load(tmp_path, damaged(seed))
    except ReadError as error:
        assert str(error).startswith("log.csv: ")
        assert "\n" not in str(error)
    else:
        assert np.all(np.diff(dataset.instants) > np.timedelta64(0, "s"))
        assert np.isfinite(dataset.values).any(axis=1).all()
        assert len(set(dataset.names)) == dataset.values.shape[1]
