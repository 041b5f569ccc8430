"""Windows, shifts and lengths of time, as planners write them."""

import datetime as dt

import pytest

import portfolio as pf
from tests.portfolio.tables.support import TOWN, as_csv, day_of, notes, read, refusal, windows

SHIFT = TOWN | {"shift": "07:00-17:00"}
SPANS = {
    (8, 12): "8am-noon; 8-12pm; 8am-12; 8:00 bis 12:00; von 8 bis 12 Uhr; 8-12 Uhr; 8-12h; "
    "de 8h à 12h; entre 8h et midi; dalle 8:00 alle 12:00; das 8h às 12h; de 8:00 a 12:00; "
    "tussen 8 en 12 uur; van 8u tot 12u; between 8am and 12 noon; 0800-1200; 800-1200; "
    "08:00 – 12:00; 8 a.m. to 12 p.m.; entre las 8:00 y las 12:00; 8-12:00; 0800-1200 hrs; "
    "2024-07-05 08:00-12:00; 2024-07-05 08:00 - 2024-07-05 12:00; 05.07.2024 8:00 bis 12:00",
    (8.5, 12): "8h30-12h; 8.30-12.00 Uhr; 8.30 Uhr - 12 Uhr; 8.30-12.00; 830-1200; 8 h 30 - 12 h; "
    "8u30-12u00; 830am-12pm",
    (13, 17): "1:00-5:00 PM; 1-5pm; 1pm-5; 01:00 - 05:00 pm; 13:00-5pm",
    (11, 13): "11-1pm; 11:00am-1:00",
    (9, 11): "9-11am; 9a-11a; 9.00-11.00; 9:00 tot en met 11:00",
    (9, 21): "9-9pm",
    (12, 14): "12-2pm; noon-2",
    (18, 24): "6pm-midnight; 18:00-00:00",
    (None, 10): "before 10:00; by 10am; until 10:00; bis 10 Uhr; vor 10:00; antes de las 10:00; "
    "hasta las 10:00; avant 10h; jusqu'à 10h00; voor 10:00; tot 10 uur; até às 10h; antes das 10h; "
    "entro le 10:00; prima delle 10:00; fino alle 10:00; <10:00; -10:00; spätestens 10:00",
    (None, 24): "before midnight; 00:00-00:00; 2024-07-05; 05/07/2024",
    (14, None): "after 14:00; from 2pm; ab 14 Uhr; nach 14:00; después de las 14:00; desde 14:00; "
    "a partir de las 14:00; après 14h; à partir de 14h; na 14:00; vanaf 14:00; após as 14h; "
    "depois das 14h; dopo le 14:00; dalle 14:00; >14:00; 14:00+; not before 14:00",
    (None, None): "any; Anytime; all day; ganztägig; todo el día; indifférent; hele dag; qualquer; "
    "qualsiasi",
}


@pytest.mark.parametrize(
    ("text", "hours"), [(text, hours) for hours, all_ in SPANS.items() for text in all_.split("; ")]
)
def test_a_window_in_one_cell(text, hours):
    problem = read(as_csv(day_of("Window", text)), **SHIFT)
    assert windows(problem) == [tuple(each and 60 * each for each in hours)]


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("From,To", [(800, 1000), (900, 1200)], [(480, 600), (540, 720)]),
        ("From,To", [("0600", 900)], [(360, 540)]),
        ("From,To", [(900, 1200)], [(540, 720)]),  # as minutes it would pass the shift's end
        ("From,To", [(540, 720), (600, 900)], [(540, 720), (600, 900)]),
        ("From,To", [(480, 1000)], [(480, 1000)]),
        ("From (min),To (min)", [(800, 1000)], [(800, 1000)]),
        ("From (hhmm),To (hhmm)", [(600, 900)], [(360, 540)]),
        ("From (h),To (h)", [(8.5, 12)], [(510, 720)]),
        ("From,To", [("8.30", "12.00")], [(510, 720)]),
        ("From,To", [("any", "noon"), ("9-11am", "")], [(None, 720), (540, 660)]),
        ("From,To", [("9:00 AM", "5:00")], [(540, 1020)]),
        ("From,To", [("8:00", "5:00 PM")], [(480, 1020)]),
        ("Hora inicio,Hora fin", [(800, 1000)], [(480, 600)]),
        ("Hora inicio,Hora fin", [(8, "10.30")], [(480, 630)]),
        ("Von (Uhr),Bis (Uhr)", [(8, 10)], [(480, 600)]),
        ("Van,Tot", [(800, 1000)], [(480, 600)]),
        ("Opening hours,From,To", [("6:00-22:00", "8:00", "9:00")], [(480, 540)]),
        ("Window,Begin", [("8:00-9:00", "8:15")], [(480, 540)]),
        ("Lieferzeit", ["10:00"], [(None, None)]),
        ("Window,", [("8:00", "9:30")], [(480, 570)]),
        ("Due date", ["2024-07-05", "2024-07-06"], [(None, 1440), (None, 2880)]),
        ("Due date", ["2024-07-05 00:00:00"], [(None, 1440)]),
        ("From,To", [("2024-07-05 22:00", "2024-07-06 00:00")], [(1320, 1440)]),
    ],
)
def test_a_column_for_each_end(header, rows, expected):
    assert windows(read(as_csv(day_of(header, *rows)), **SHIFT)) == expected


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("From,To", [(600, 900)], "'600' may be 06:00 or 600 minutes"),
        ("From,To", [(800, 1000), (830, 1075)], "'1075' is not a time such as 830"),
        ("From,To", [("1:00", "5:00 PM")], "'1:00' may be in the morning or the afternoon"),
        ("From,To", [("8:00-9:00", "10:00")], "is given twice"),
        ("Window", ["8-midnight"], "add am or pm to its start"),
        ("Window", ["before 10"], "may be hours, minutes"),
        ("Window", ["8:00-12:00, 14:00-18:00"], "holds several spans"),
        ("Window", ["10:00"], "is not a span"),
        ("Window", ["2024-07-05T09:30-05:00"], "has a time zone"),
        ("To", ["2024-07-05 09:30:00-05:00"], "has a time zone"),
        ("Service (kg)", [5], "is in kg, which cannot be converted to minutes"),
        ("Service (min/pallet)", [5], "'min/pallet' is not a known unit"),
    ],
)
def test_what_stays_ambiguous_is_refused_with_its_cause(header, rows, message):
    assert message in refusal(as_csv(day_of(header, *rows)), **SHIFT)


def test_a_reading_of_bare_numbers_is_noted():
    assert "1000 is 10:00" in notes(read(as_csv(day_of("From,To", (800, 1000))), **SHIFT))


def test_bare_numbers_are_minutes_beside_a_shift_in_minutes_or_without_a_clock():
    in_minutes = read(as_csv(day_of("From,To", (800, 1000))), **TOWN, shift=(420, 1020))
    on_a_plane = read("x,y,from,to\n1,1,800,1000\n", depot=(0, 0), speed=60)
    assert windows(in_minutes) == windows(on_a_plane) == [(800, 1000)]


@pytest.mark.parametrize(
    ("shift", "minutes"),
    [
        ("7-5pm", (420, 1020)),
        ("0700-1700", (420, 1020)),
        ("700-1700", (420, 1020)),
        ("7 bis 17 Uhr", (420, 1020)),
        ("2200-600", (1320, 1800)),
        ("10pm-6", (1320, 1800)),
        ((600, 1200), (600, 1200)),
        ((0, 1000), (0, 1000)),
    ],
)
def test_shifts(shift, minutes):
    assert read(as_csv(day_of("Note", "")), **TOWN, shift=shift).vehicle_type(1).shift == minutes


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Service", "1h30"),
        ("Service", "1 h 30 min"),
        ("Service", "1,5 Std."),
        ("Service", "90 minuti"),
        ("Service (h)", "90 min"),
        ("Service in hours", 1.5),
        ("ServiceSeconds", 5400),
        ("Service (mm:ss)", "90:00"),
        ("Service (hh:mm)", "1:30"),
        ("Service (min per stop)", 90),
    ],
)
def test_lengths_of_time(header, cell):
    assert read(as_csv(day_of(header, cell)), **TOWN)._instance.service_times[1] == 90


def test_minutes_on_a_plane_need_no_speed():
    assert windows(read("x,y,From (min),To (min)\n1,1,5,20\n", depot=(0, 0))) == [(5, 20)]


def test_the_dates_of_a_frame_last_their_whole_day():
    order = {"lat": 52, "lon": 5, "from": dt.datetime(2024, 7, 5), "to": dt.datetime(2024, 7, 6)}
    assert windows(pf.read([order], **TOWN)) == [(None, 2880)]
