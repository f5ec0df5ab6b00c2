"""Household files, as spreadsheets save them and as people get them wrong."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from benchmarks.households import HouseholdError, read_household

HEADER = "timestamp,fridge*,café,mains"
# Three days across a month's end, which tells day-first dates from month-first ones.
START = datetime(2025, 1, 30, tzinfo=UTC)
HOURS = np.arange(72)
WH = np.stack([40.5 + HOURS % 3, 1200.0 * (HOURS % 7 == 0), 1500.25 + HOURS % 5])


def sheet(header=HEADER, *, sep=",", time="{:%Y-%m-%dT%H:%M}", number=str, start=START):
    """Return the lines of the same three days in a given spelling."""
    return [header.replace(",", sep)] + [
        sep.join([time.format(start + timedelta(hours=hour)), *map(number, values)])
        for hour, values in enumerate(WH.T.tolist())
    ]


def steady(times):
    return [HEADER, *(f"{time.isoformat()},30,0,90" for time in times)]


def with_line(number, text, **spelling):
    lines = sheet(**spelling)
    lines[number - 1] = text
    return lines


def continental(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


@pytest.fixture
def read(tmp_path):
    def read_lines(lines, encoding="utf-8", line_end="\n"):
        path = tmp_path / "home.csv"
        path.write_bytes(
            lines if isinstance(lines, bytes) else line_end.join(lines).encode(encoding)
        )
        return read_household(path)

    return read_lines


def assert_is_the_sheet(home, days=(0, 1, 2)):
    kwh = (WH / 4000).repeat(4, axis=1).reshape(3, 3, 96)[:, list(days)]
    assert (home.name, home.appliances) == ("home", ("fridge", "café"))
    assert home.essential == (True, False)
    np.testing.assert_allclose(home.demand, kwh[:2])
    np.testing.assert_allclose(home.other, kwh[2] - kwh[0] - kwh[1])


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert_is_the_sheet(read(sheet(), encoding, line_end))


def test_a_legacy_code_page_is_read_with_a_warning(read, caplog):
    assert_is_the_sheet(read(sheet(), "cp1252"))
    assert "Windows-1252" in caplog.text


SPELLINGS = {
    "tabs": sheet(sep="\t"),
    "spaces after commas": sheet(sep=", "),
    "decimal commas": sheet(sep=";", number=continental),
    "quoted decimal commas": sheet(number=lambda value: f'"{continental(value)}"'),
    "thousands commas": sheet(number='"{:,.2f}"'.format),
    "thousands spaces": sheet(
        sep=";", number=lambda value: continental(value).replace(".", "\xa0")
    ),
    "exponents": sheet(number="{:e}".format),
    "quoted header": sheet('"Timestamp","fridge *","café","MAINS"'),
    "kWh": sheet("time,fridge* (kWh),café [kWh],mains (kWh)", number=lambda wh: str(wh / 1000)),
    "row of units": [HEADER, "-,Wh,(Wh),Wh", *sheet()[1:]],
    "title": ["sep=;", "My home, mains and plugs", "", *sheet(sep=";")],
    "blank rows": [*sheet()[:9], "", "  ", *sheet()[9:], ",,,", ""],
    "empty last column": [f"{line}," for line in sheet()],
    "newest first": [HEADER, *sheet()[:0:-1]],
    "offsets": sheet(time="{:%Y-%m-%d %H:%M:%S.000}+05:30"),
    "day first": sheet(time="{:%d.%m.%Y %H:%M}"),
    "month first": sheet(time="{0.month}/{0.day}/{0:%Y %I:%M %p}"),
    "short years": sheet(time="{:%d/%m/%y %H:%M}"),
    "month names": sheet(time="{:%d-%b-%Y %H:%M}"),
    "date and time apart": sheet("Date,Time,fridge*,café,mains", time="{:%Y/%m/%d,%H:%M}"),
    "bare midnight": [line.replace("T00:00", "") for line in sheet()],
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(read, caplog, spelling):
    assert_is_the_sheet(read(SPELLINGS[spelling]))
    assert not caplog.text


def test_columns_after_mains_are_left_out_with_a_warning(read, caplog):
    assert_is_the_sheet(read([f"{HEADER},price", *(f"{line},24" for line in sheet()[1:])]))
    assert "after mains: price" in caplog.text


def moved(lines, *order):
    return [",".join(line.split(",")[index] for index in order) for line in lines]


def with_temperature(heading, degrees, lines=None):
    header, *rows = lines or sheet()
    return [f"{header},{heading}", *(f"{row},{degrees(hour)}" for hour, row in enumerate(rows))]


@pytest.mark.parametrize("order", [(0, 3, 1, 2), (0, 1, 3, 2), (3, 0, 1, 2)])
def test_mains_may_be_in_any_column(read, caplog, order):
    assert_is_the_sheet(read(moved(sheet(), *order)))
    assert not caplog.text


def test_a_column_of_words_is_no_appliance(read, caplog):
    assert_is_the_sheet(read([f"{HEADER},sky", *(f"{line},grey" for line in sheet()[1:])]))
    assert "after mains: sky" in caplog.text


def test_a_home_may_have_no_appliances(read):
    home = read(moved(sheet(), 0, 3))

    assert (home.appliances, home.demand.shape, home.temperature) == ((), (0, 3, 96), None)
    assert home.other.sum() == pytest.approx(WH[2].sum() / 1000)


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (0, 4, 1, 2, 3), (4, 0, 3, 1, 2)])
@pytest.mark.parametrize(
    ("heading", "degrees"),
    [
        ("temperature", ["-5", "0", "10.0"]),
        ("Temp (°C)", ["\u22125", "0", '"10,000"']),
        ("outdoor temperature [F]", ["23", "32", "50"]),
    ],
)
def test_a_temperature_is_no_appliance(read, heading, degrees, order):
    lines = with_temperature(heading, lambda hour: f"@{hour // 24}")
    text = "\n".join(moved(lines, *order))
    for day, spelling in enumerate(degrees):
        text = text.replace(f"@{day}", spelling)

    home = read([text])

    assert_is_the_sheet(home)
    assert home.temperature == pytest.approx([-5, 0, 10])


def test_a_missing_temperature_loses_no_day(read):
    home = read(with_temperature("temperature", lambda hour: "" if hour < 36 else 4))

    assert_is_the_sheet(home)
    assert home.temperature == pytest.approx([np.nan, 4, 4], nan_ok=True)


def test_days_keep_their_dates_and_temperatures_across_a_gap(read):
    lines = with_temperature("temperature", lambda hour: hour // 24)

    home = read(lines[:30] + lines[31:])

    assert [str(day) for day in home.dates] == ["2025-01-30", "2025-02-01"]
    later = home.without_first(1)
    assert (later.dates, later.temperature.tolist(), len(later.other)) == (home.dates[1:], [2], 1)


def test_utc_is_read_with_a_warning(read, caplog):
    assert_is_the_sheet(read(sheet(time="{:%Y-%m-%dT%H:%M}Z")))
    assert "midnight UTC" in caplog.text


@pytest.mark.parametrize("row", ["", "2025-01-31T04:00,,0,1500", "2025-01-31T04:00,40,n/a,1500"])
def test_an_incomplete_day_is_left_out_with_a_warning(read, caplog, row):
    assert_is_the_sheet(read(with_line(30, row)), days=(0, 2))
    assert "1 of 3 days" in caplog.text
    assert f"2025-01-31 (line {30 if row else 26})" in caplog.text


@pytest.mark.parametrize("offsets", [True, False])
@pytest.mark.parametrize(("eve", "hours"), [((2025, 3, 29), 71), ((2025, 10, 25), 73)])
def test_a_clock_change_day_is_left_out(read, caplog, eve, hours, offsets):
    zone = ZoneInfo("Europe/London")
    start = datetime(*eve, tzinfo=zone).astimezone(UTC)
    times = [(start + timedelta(hours=hour)).astimezone(zone) for hour in range(hours)]

    home = read(steady(time if offsets else time.replace(tzinfo=None) for time in times))

    assert home.demand[0].sum(axis=1) == pytest.approx([0.72, 0.72])
    assert "1 of 3 days" in caplog.text


@pytest.mark.parametrize("minutes", [5, 10, 15, 30, 60])
def test_any_interval_becomes_quarter_hours(read, minutes):
    home = read(steady(START + timedelta(minutes=m) for m in range(0, 1440, minutes)))

    assert home.other == pytest.approx(np.full((1, 96), 0.06 * 15 / minutes))


def test_an_hour_that_spans_midnight_is_shared_between_its_days(read):
    home = read(sheet(start=START + timedelta(minutes=30)))

    assert home.demand.shape == (2, 2, 96)
    assert home.demand[0, 0, :4] * 4000 == pytest.approx([42.5, 42.5, 40.5, 40.5])


def test_other_use_is_never_negative(read):
    assert read(with_line(2, "2025-01-30T00:00,40,1200,900")).other[0, :4].tolist() == [0] * 4


REFUSALS = {
    "the file is empty": [" "],
    "save the sheet as CSV": b"PK\x03\x04",
    "not valid UTF-16": "timestamp".encode("utf-16")[:-1],
    "line 1: found no header": sheet("timestamp,fridge,kettle,total"),
    "line 1: the columns must be": sheet("mains,fridge,kettle,timestamp"),
    "line 1: two columns are named 'tv'": sheet("timestamp,tv,TV*,mains"),
    "line 1: column 3 has no name": sheet("timestamp,tv,,mains"),
    "line 1: tv is in 'W'": sheet("timestamp,tv (W),kettle,mains"),
    "line 1: the columns must be timestamp, then": moved(sheet(), 1, 2, 3, 0),
    "line 1: two columns hold a temperature": sheet("timestamp,temp,temperature,mains"),
    "line 1: the temperature is in 'k'": with_temperature("temperature (K)", lambda _: 280),
    "line 60, temperature: '58' .* Fahrenheit": with_temperature("temperature", int),
    "line 2, temperature: 'mild' is not a number": with_temperature("temp", lambda _: "mild"),
    "line 1: there are no readings": [HEADER],
    "line 2: there is only one time": sheet()[:2],
    "no complete day.*2025-01-30": sheet()[:20],
    "line 2: .* has 7; are there commas": sheet(number=continental),
    "line 5: the header has 4 cells, but this has 2": with_line(5, "2025-01-30T03:00,4"),
    "line 5: .*quotation mark": with_line(5, '2025-01-30T03:00,"4,0,9' + "\n" * 140_000),
    "line 5, café: 'inf' is not a number": with_line(5, "2025-01-30T03:00,4,inf,9"),
    "line 5, mains: '-9' is negative": with_line(5, "2025-01-30T03:00,4,0,-9"),
    "line 5, mains: inf Wh is more than": with_line(5, "2025-01-30T03:00,4,0,1e999"),
    "line 5, fridge: '4,5' does not use the same": with_line(5, '2025-01-30T03:00,"4,5",0,9'),
    "line 2, café: '1,200' could hold": sheet(sep=";", number="{:,.0f}".format),
    "lines 2 to 73, fridge: there are no readings": sheet(number=lambda _: ""),
    "lines 2 to 73, fridge: this is a running total": [
        HEADER,
        *(f"{line[:16]},{total},0,90" for total, line in enumerate(sheet()[1:])),
    ],
    "line 74: 'Total' is not a date": [*sheet(), "Total,1,2,3"],
    "line 5: '2025-02-30' is not a date": with_line(5, "2025-02-30T03:00,4,0,9"),
    "line 5: '2025-01-30T24:00' is not a time": with_line(5, "2025-01-30T24:00,4,0,9"),
    "line 5: '30/01/2025' is not spelled like": with_line(5, "30/01/2025 03:00,4,0,9"),
    "line 2: '01/02/2025' could be 2025-02-01 or 2025-01-02": sheet(
        time="{:%d/%m/%Y %H:%M}", start=START + timedelta(days=2)
    ),
    "line 74: repeats the time of line 14": [*sheet(), sheet()[13]],
    "line 74: starts within the 60 minutes of line 5": [*sheet(), "2025-01-30T03:15,4,0,9"],
    "line 3: rows are 1440 minutes apart": [HEADER, *sheet()[1::24]],
    "line 2: 00:07:00 is not on a multiple of 15": sheet(start=START + timedelta(minutes=7)),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_name_the_line_and_the_cause(read, message):
    with pytest.raises(HouseholdError, match=f"home.csv: .*{message}"):
        read(REFUSALS[message])


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(HouseholdError, match=r"absent\.csv: No such file"):
        read_household(tmp_path / "absent.csv")
