"""Simulated exports in the layouts of many systems all give the same log."""

import numpy as np
import pandas as pd
import pytest

from ingest import NoTimeError, ReadError, read, read_table
from tests.ingest.logs import TIMES, VALUES, assert_log, column, lines, load, noted, write

HOUR = pd.Timedelta("1h")
DAYS = list(zip(TIMES[::24], VALUES.reshape(4, 24), strict=True))


def serial(time):
    return (time - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D")


def days(header, lead, separator=","):
    rows = [separator.join([lead.format(t=day), *map(str, values)]) for day, values in DAYS]
    return "\n".join([separator.join(header), *rows] if header else rows)


ONE_SENSOR = {
    "niagara": (
        lines(
            "\ufeffhistory:Site/Zone_T\n\nTimestamp,Trend Flags,Status,Value (°F)",
            "{t:%d-%b-%y %I:%M:%S %p} EST,{{ }},{{ok}},{v}",
        ),
        "Site/Zone_T",
        "°F",
    ),
    "niagara with status in values": (
        lines("Timestamp,Zone", "{t:%d-%b-%y %I:%M %p} CST,{v} °F {{ok}}"),
        "Zone",
        "°F",
    ),
    "metasys": (lines("", "{t:%m/%d/%y %H:%M},NAE1.ZN-T,Reliable,{v} deg F"), "NAE1.ZN-T", "°F"),
    "webctrl": (
        lines(
            "Campus / AHU-1 / SAT\nDate,Excel Time,Value,Notes",
            lambda t, v: f'"{t:%m/%d/%Y %I:%M:%S %p} PST",{serial(t)},{v},',
        ),
        "log",
        "",
    ),
    "siemens detail": (
        lines(
            '"Point Name:","AH1.SAT"\n"Trend Every:","60 minutes"\n'
            '"Date Range:","1/15/2024 00:00:00 - 1/18/2024 23:59:59"\n""',
            '"{t:%m/%d/%Y}","{t:%H:%M:%S}","{v}","-N-","NONE"',
        )
        + '" ***** End of Report *****"\n',
        "AH1.SAT",
        "",
    ),
    "desigo": (
        lines(
            "sep=;\nDateTime;Data Source;Value;Unit;Quality",
            "{t:%d.%m.%Y %H:%M:%S}.000;B01'AHU1'TSu;{c};°C;Good",
        ),
        "B01'AHU1'TSu",
        "°C",
    ),
    "trend": (
        lines("Site,North\nLabel,Space\nUnits,DegC\n\nTime,Space Temp", "{t:%d/%m/%Y %H:%M},{v}"),
        "Space Temp",
        "°C",
    ),
    "hobo": (
        lines(
            '"Plot Title: 1"\n"#","Date Time, GMT-05:00","Temp, °F (LGR S/N: 1, SEN S/N: 1)"',
            lambda t, v: f"{TIMES.get_loc(t) + 1},{t:%m/%d/%y %I:%M:%S %p},{v}",
        ),
        "Temp",
        "°F",
    ),
    "toa5": (
        lines(
            '"TOA5","Site","CR1000","1","Std.32","CPU:a.CR1","9","Hourly"\n'
            '"TIMESTAMP","RECORD","AirTC_Avg"\n"TS","RN","Deg C"\n"","","Avg"',
            lambda t, v: f'"{t}",{TIMES.get_loc(t)},{v}',
        ),
        "AirTC_Avg",
        "°C",
    ),
    "influx": (
        lines(
            "#group,false,false,true,true,false,false,true,true\n"
            "#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,"
            "string,string\n#default,mean,,,,,,,\n"
            ",result,table,_start,_stop,_time,_value,_field,_measurement",
            ",,0,2024-01-01T00:00:00Z,2024-02-01T00:00:00Z,{t:%Y-%m-%dT%H:%M:%S}Z,{v},temp,rooms",
        ),
        "temp",
        "",
    ),
    "influx 1": (lines("name,time,temp", lambda t, v: f"rooms,{t.value},{v}"), "temp", ""),
    "green button": (
        lines(
            'Name,A Customer\nAddress,"1 Main St, Town"\nAccount Number,1234\nService,1\n\n'
            "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,NOTES",
            "Electric usage,{t:%Y-%m-%d},{t:%H:%M},{t:%H}:59,{v},kWh,",
        ),
        "USAGE",
        "kWh",
    ),
    "period in one cell": (
        lines(
            "Energy consumption time period,Usage (kWh)",
            lambda t, v: f'"{t} to {t + HOUR}","{v}"',
        ),
        "Usage",
        "kWh",
    ),
    "french": (
        lines(
            "Identifiant PRM;Type de donnees;Date de debut;Date de fin;Unite\n"
            "30000000000000;Courbe de charge;15/01/2024;19/01/2024;W\nHorodate;Valeur",
            lambda t, v: f"{t + HOUR:%Y-%m-%dT%H:%M:%S}+01:00;{v}",
        ),
        "log",
        "W",
    ),
    "dutch": (
        lines(
            "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Meter;Register;"
            "Volume;Eenheid;Validatiestatus;Omschrijving",
            lambda t, v: (
                f'{t:%d-%m-%Y;%H:%M:%S};{t + HOUR:%d-%m-%Y;%H:%M:%S};="541448820050357909";1SAG1;'
                f"Afname;{str(v).replace('.', ',')};kWh;Uitgelezen;"
            ),
        ),
        "Volume",
        "kWh",
    ),
    "german": (
        lines(
            "Lastgang;;;;\nErstellt am;20.01.2024;;;\n;;;;\nDatum;von;bis;Leistung in kW;Status",
            lambda t, v: f"{t:%d.%m.%Y;%H:%M};{t + HOUR:%H:%M};{str(v).replace('.', ',')};W",
        )
        + "Summe;;;1.999,5;\n",
        "Leistung",
        "kW",
    ),
    "midnight closes the day": (
        lines("Datum;Zeit;kWh", lambda t, v: f"{t:%d.%m.%Y};{t + HOUR:%H:%M};{v}"),
        "kWh",
        "kWh",
    ),
    "revised": (
        lines(
            "ESIID,USAGE_DATE,REVISION_DATE,START_TIME,USAGE_KWH",
            "'1044372000,{t:%m/%d/%Y},02/{t:%d/%Y} 07:10:11,{t:%H:%M},{v}",
        ),
        "USAGE_KWH",
        "kWh",
    ),
    "uci": (lines("Date;Time;Voltage", "{t:%d/%m/%Y;%H:%M:%S};{v:.2f}"), "Voltage", ""),
    "hour ending": (
        lines("Date,Hour Ending,Load", lambda t, v: f"{t:%m/%d/%Y},{t.hour + 1},{v}"),
        "Load",
        "",
    ),
    "24:00": (lines("t,Load", lambda t, v: f"{t:%m/%d/%Y} {t.hour + 1:02}:00,{v}"), "Load", ""),
    "parts": (lines("Year,Month,Day,Hour,Minute,GHI", "{t:%Y,%m,%d,%H,%M},{v}"), "GHI", ""),
    "hhmm": (lines("Date,Time,Load", "{t:%Y%m%d,%H%M},{v}"), "Load", ""),
    "excel numbers": (lines("Time,Load", lambda t, v: f"{serial(t):.6f},{v}"), "Load", ""),
    "epoch, no header": (lines("", lambda t, v: f"{t.value // 10**9} {v}"), "log", ""),
    "spaces": (lines("date time Temp (°C)", "{t}   {v}"), "Temp", "°C"),
    "spaces, one time name": (lines("# timestamp temp", "{t} {c}"), "temp", ""),
    "pipes": (lines("time|temp", "{t} | {v}"), "temp", ""),
    "time last": (lines("temp,when", "{v},{t}"), "temp", ""),
    "units row": (lines("time,temp\n,[°C]", "{t},{v}"), "temp", "°C"),
    "row labels": (lines("time,temp", lambda t, v: f"{TIMES.get_loc(t)},{t},{v}"), "temp", ""),
    "named row numbers": (
        lines("Logger 7,time,temp", lambda t, v: f"{TIMES.get_loc(t)},{t},{v}"),
        "temp",
        "",
    ),
    "date once a day": (
        lines("Date,Time,temp", lambda t, v: f"{'' if t.hour else t.date()},{t:%H:%M},{v}"),
        "temp",
        "",
    ),
    "rows in quotes": (lines('"time,temp"', '"{t},{v}"'), "temp", ""),
    "line break in header": (lines('time,"temp\n(°C)"', "{t},{v}"), "temp", "°C"),
    "repeated header": (
        lines("time,temp", lambda t, v: f"{t},{v}" + "\ntime,temp" * (t.hour == 9)),
        "temp",
        "",
    ),
    "stray quote": (
        lines("time,temp,notes", lambda t, v: f"{t},{v}," + '"oops' * (t == TIMES[5])),
        "temp",
        "",
    ),
    "day rows by start": (days(["Date", *(f"{h}:00" for h in range(24))], "{t:%F}"), "log", ""),
    "day rows by end": (
        days(["Date", *(f"{(h + 1) % 24}:00" for h in range(24))], "{t:%F}"),
        "log",
        "",
    ),
    "day rows by number": (
        days(["Meter", "Date", *(f"HE{h + 1}" for h in range(24))], "Main,{t:%m/%d/%Y}"),
        "Main",
        "",
    ),
    "day rows, no header": (days([], "{t:%d.%m.%Y}", ";"), "log", ""),
    "day columns": (
        pd.DataFrame({day.date(): values for day, values in DAYS}, TIMES[:24].time).to_csv(),
        "log",
        "",
    ),
    "nem12": (
        "100,NEM12,202401200000,A,B\n200,NMI1,E1,1,E1,N1,9,KWH,60,\n"
        + "".join(f"300,{d:%Y%m%d},{','.join(map(str, v))},A,,,20240120000000,\n" for d, v in DAYS)
        + "900\n",
        "NMI1: E1",
        "kWh",
    ),
}


@pytest.mark.parametrize("layout", ONE_SENSOR)
def test_one_sensor(tmp_path, layout):
    text, name, unit = ONE_SENSOR[layout]
    dataset = load(tmp_path, text)
    assert [(sensor.name, sensor.unit) for sensor in dataset.sensors] == [(name, unit)]
    assert_log(dataset)


def both(header, row):
    return lines(header, lambda t, v: "\n".join(row(t, *pair) for pair in (("A1", v), ("B2", -v))))


def blocks(header, row):
    pairs = (("A1", VALUES), ("B2", -VALUES))
    return [lines(header.format(n), lambda t, v, n=n: row(t, n, v), values=x) for n, x in pairs]


TWO_SENSORS = {
    "long": both("time,point,value", lambda t, n, v: f"{t},{n},{v}"),
    "long, value first": both("Wert;Zeit;Messstelle", lambda t, n, v: f"{v};{t};{n}"),
    "long, no header": both("", lambda t, n, v: f"{n},{t},{v}"),
    "long, unknown words and jitter": both(
        "idő,érzékelő,érték", lambda t, n, v: f"{t + pd.Timedelta(seconds=int(v > 0))},{n},{v}"
    ),
    "long with ids": both(
        "id,point id,point name,time,value,unit,quality",
        lambda t, n, v: f"{2 * TIMES.get_loc(t) + (v < 0)},{ord(n[0])},{n},{t},{v},°C,good",
    ),
    "long in blocks": "entity_id,state,last_changed\n"
    + "".join(blocks("", lambda t, n, v: f"{n},{v},{t:%FT%T}.000Z")),
    "sections": "\n".join(blocks("Point Name: {}\nTime,Value", lambda t, n, v: f"{t},{v}")),
    "sections with own headers": "\n".join(blocks("Time,{}", lambda t, n, v: f"{t},{v}")),
    "a time beside each": lines("Time,A1,Time,B2", lambda t, v: f"{t},{v},{t},{-v}"),
    "legend": lines(
        "Point_1:,A1\nPoint_2:,B2\n\n<>Date,Time,Point_1,Point_2",
        lambda t, v: f"{t:%m/%d/%Y,%T},{v},{-v}",
    ),
    "ragged": lines("time,A1,B2,", lambda t, v: f"{t},{v},{-v}" + "," * (t.hour % 3)),
}


@pytest.mark.parametrize("layout", TWO_SENSORS)
def test_two_sensors(tmp_path, layout):
    dataset = load(tmp_path, TWO_SENSORS[layout])
    assert dataset.names == ["A1", "B2"]
    assert_log(dataset, "A1")
    assert_log(dataset, "B2", values=-VALUES)


def test_numbers_can_name_the_points_of_a_long_table(tmp_path):
    dataset = load(tmp_path, both("t,kanava,x", lambda t, n, v: f"{t},{n[1]},{v}"))
    assert dataset.names == ["kanava 1", "kanava 2"]
    assert_log(dataset, "kanava 2", values=-VALUES)


def test_a_long_table_may_have_several_values(tmp_path):
    dataset = load(tmp_path, both("time,room,temp,rh", lambda t, n, v: f"{t},{n},{v},{2 * v}"))
    assert dataset.names == ["A1: temp", "A1: rh", "B2: temp", "B2: rh"]
    assert_log(dataset, "B2: rh", values=-2 * VALUES)


def test_a_mode_column_is_a_state_and_not_a_point_name(tmp_path):
    text = lines("time,temp,mode", lambda t, v: f"{t},{v},{'Heat' if t.hour < 9 else 'Cool'}")
    dataset = load(tmp_path, text)
    assert_log(dataset, "temp")
    assert_log(dataset, "mode", values=TIMES.hour < 9)
    assert noted(dataset, "cool = 0, heat = 1")


def test_an_upper_header_row_tells_repeated_names_apart(tmp_path):
    dataset = load(tmp_path, lines(",AHU 1,,AHU 2,\nTime,SAT,RAT,SAT,RAT", "{t},1,2,{v},4"))
    assert dataset.names == ["AHU 1: SAT", "AHU 1: RAT", "AHU 2: SAT", "AHU 2: RAT"]
    assert_log(dataset, "AHU 2: SAT")


def test_equal_headers_stay_separate_sensors(tmp_path):
    dataset = load(tmp_path, lines("time,T,T,Steam (lb),Steam (kBTU)", "{t},1,{v},3,4"))
    assert dataset.names == ["T", "T (2)", "Steam (lb)", "Steam (kBTU)"]
    assert_log(dataset, "T (2)")


def test_odd_names_stay_as_they_are(tmp_path):
    names = ["<img src=x>", "=1+1", "../x", "{names}", "'quoted'", "A", "F"]
    assert load(tmp_path, lines(",".join(["time", *names]), "{t}" + ",{v}" * 7)).names == names


def test_a_row_cut_short_keeps_its_readings(tmp_path):
    dataset = load(tmp_path, lines("time,a,b", "{t},{v},1") + "2024-01-19 00:00:00,7")
    assert column(dataset, "a").iloc[-1] == 7
    assert np.isnan(column(dataset, "b").iloc[-1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("time,temp\n", "no rows"),
        ("Dear reader,\nthis is a letter.\n", "no rows"),
        ('{"a": [1, 2]}', "JSON"),
        ("time,temp\n2024-01-15 00:00,1\n", "two different times"),
        (lines("time", "{t}"), "no column of readings"),
        (lines("time,temp", "{t},"), "no sensor has readings"),
        (lines("time,temp", "{t},{c}"), "decimal commas"),
        (lines("date,temp", "{t:%F},{v}"), "time of day"),
        (lines("time,temp", "{t:%H:%M},{v}"), "no column of dates"),
        (lines("time,temp", "2024-13-{t:%d %H:%M},{v}"), "do not exist"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, text, cause):
    with pytest.raises(ReadError, match=rf"^log\.csv: .*{cause}.*$"):
        load(tmp_path, text)


def test_a_plain_table_has_numbers_text_and_labels(tmp_path):
    path = write(tmp_path, "Cars, 2024\n\ncar;power;fuel;mass\nA 1;1,5;gas;900\nB 2;n/a;gas;950\n")
    table = read_table(path)
    assert (table.names, table.labels) == (("power", "mass"), ("A 1", "B 2"))
    assert table.text["fuel"] == ("gas", "gas")
    np.testing.assert_array_equal(table.values, [[1.5, 900], [np.nan, 950]])
    with pytest.raises(NoTimeError):
        read([path])


@pytest.mark.parametrize(
    "text", ["1 2\n3 4\n", "1,2\n3,4", "x,y\n1,2\n,\n3,4\n", ",0,1\n0,1,2\n1,3,4"]
)
def test_tiny_plain_tables(tmp_path, text):
    np.testing.assert_array_equal(read_table(write(tmp_path, text)).values, [[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("header", "row", "names"),
    [
        ("time,a,b,", "7,{t},{v},2,", ["Column 1", "a", "b"]),
        ("Site,North,\nwhen,kW,kvar", "{t},{v},2", ["kW", "kvar"]),
        ("rv2,rv1,time", "2,{v},{t}", ["rv2", "rv1"]),
        ("time,x,state", "{t},{v},run", ["x", "state"]),
        ("Point_1:,a\nDATE,POINT 1", "{t},{v}", ["a"]),
        ("Date / Time,Object Name,Object Value", "{t},ZN-T,{v}", ["ZN-T"]),
        ("2024-01-14 23:0O,19.5", "{t},{v}", ["log"]),
        ("time,温度（℃）", "{t},{v}", ["温度"]),
    ],
)
def test_names_stay_with_their_columns(tmp_path, header, row, names):
    assert load(tmp_path, lines(header, row)).names == names


def test_a_plain_table_keeps_a_faulty_first_row_and_drops_its_totals(tmp_path):
    table = read_table(write(tmp_path, "id,x,y,z\nA,about 1,2,3\nB,4,5,6\nC,1,1,1\nTotal,5,8,10\n"))
    assert table.names == ("x", "y", "z")
    np.testing.assert_array_equal(table.values, [[np.nan, 2, 3], [4, 5, 6], [1, 1, 1]])
