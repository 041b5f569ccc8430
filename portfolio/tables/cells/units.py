"""Units of measure: their names, and how one becomes another."""

import re
from typing import NamedTuple

from portfolio.common.errors import excerpt
from portfolio.tables.cells.folding import key
from portfolio.tables.grids.faults import BadCell

WEIGHT, VOLUME, DISTANCE, SPEED, DURATION = "weight", "volume", "distance", "speed", "time"
CLOCK, UNKNOWN = "time of day", "unknown"


class Unit(NamedTuple):
    name: str
    kind: str
    size: float | None = 1.0  # in kg, litres, km, km/h or minutes; None where countries differ


KG, KM, KMH = Unit("kg", WEIGHT), Unit("km", DISTANCE), Unit("km/h", SPEED)
TONNE = Unit("t", WEIGHT, 1000)
METRE, MILE = Unit("m", DISTANCE, 0.001), Unit("miles", DISTANCE, 1.609344)
MPH = Unit("mph", SPEED, MILE.size)
MINUTE, HOUR = Unit("minutes", DURATION), Unit("hours", DURATION, 60)
DAYS, MM_SS = Unit("days", DURATION, 1440), Unit("mm:ss", DURATION)
HHMM = Unit("hhmm", CLOCK)

_POUND = 0.45359237
_NAMES = {
    KG: "kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos quilos "
    "quilogramas chili chilogrammi",
    Unit("g", WEIGHT, 0.001): "gr gram grams gramm grammes gramos gramas grammi",
    TONNE: "mt tonne tonnes tonnen tonelada toneladas tonnellata tonnellate "
    "metricton metrictons metrictonnes",
    Unit("tons", WEIGHT, None): "ton tn",
    Unit("short tons", WEIGHT, 2000 * _POUND): "shortton uston ustons",
    Unit("long tons", WEIGHT, 2240 * _POUND): "longton ukton uktons imperialtons",
    Unit("lb", WEIGHT, _POUND): "lbs pound pounds",
    Unit("oz", WEIGHT, _POUND / 16): "ounce ounces",
    Unit("litres", VOLUME): "l lt ltr ltrs litre liter liters litro litros litri dm3",
    Unit("ml", VOLUME, 0.001): "cm3",
    Unit("hl", VOLUME, 100): "hectolitres hectoliters hektoliter",
    Unit("m3", VOLUME, 1000): "cbm cum cubicmetres cubicmeters kubikmeter metroscúbicos "
    "mètrescubes kuub metricubi",
    Unit("ft3", VOLUME, 28.316846592): "cuft cft cbf cubicfeet cubicfoot cubicft",
    Unit("yd3", VOLUME, 764.554857984): "cuyd cubicyards",
    Unit("gallons", VOLUME, None): "gal gals gallon galones",
    Unit("US gal", VOLUME, 3.785411784): "usgallon usgallons galus",
    Unit("UK gal", VOLUME, 4.54609): "ukgallon ukgallons impgal imperialgallons galuk",
    Unit("m2", "area"): "sqm qm",
    Unit("ft2", "area", 0.09290304): "sqft",
    Unit("ldm", "loading metres"): "lademeter laadmeter laadmeters loadingmetres loadingmeters",
    Unit("pallets", "pallets"): "pallet pal plt plts palette paletten palettes palet palets palés "
    "palete paletes bancale bancali europallets europaletten stellplätze palletspaces",
    Unit("cages", "cages"): "cage rollcages rollcontainer rolcontainers",
    Unit("pieces", "pieces"): "piece pc pcs ea items box boxes case cases carton cartons crate "
    "crates parcel parcels package packages bag bags stück stk kartons kisten pakete piezas "
    "cajas bultos colis stuks dozen colli peças caixas pezzi pz scatole",
    KM: "kms kilometre kilometres kilometer kilometers kilómetro kilómetros quilômetro "
    "quilômetros chilometro chilometri",
    METRE: "metre metres meter meters metros metri",
    MILE: "mi mile meile meilen milla millas mijl milha milhas miglia miglio",
    Unit("feet", DISTANCE, 0.0003048): "ft foot",
    Unit("yards", DISTANCE, 0.0009144): "yd yds",
    KMH: "kph kmph kmhr kmu kmstd kmhour kmperhour kmperh kilometresperhour kilometersperhour",
    MPH: "mih mihr milesh mileshr mileshour milesperhour",
    Unit("m/s", SPEED, 3.6): "mps msec metrespersecond meterspersecond",
    Unit("km/min", SPEED, 60): "",
    Unit("knots", SPEED, 1.852): "kn",
    Unit("seconds", DURATION, 1 / 60): "s sec secs second sek sekunden seg segundos secondes "
    "seconden secondi",
    MINUTE: "min mins minute mn minuten minuut minuto minutos minuti",
    HOUR: "h hr hrs hour std stunde stunden hora horas heure heures uur uren ora ore",
    DAYS: "d day tage días jours dagen giorni",
    MM_SS: "minsec",
    HHMM: "hmm hhmmss hmmss 24h uhr",
}
_UNITS = {key(name): unit for unit, names in _NAMES.items() for name in (unit.name, *names.split())}
_ONE_SIZE = {"tons": "t, short tons or long tons", "gallons": "US gal or UK gal"}
_NUMBER_AND_REST = re.compile(
    r"([^a-zA-Z/]*[0-9][.,]?)\s*((?:[$€£] ?)?(?:/ ?[0-9]* ?)?[a-zA-Z].{0,30}?)\s*"
)
_LONGEST = 100


def unit_named(text: str, kind: str | None = None) -> Unit | None:
    """`kind` is what is expected, which tells minutes from metres."""
    name = key(text)
    if name == "m" and kind == DURATION:
        return MINUTE
    unit = _UNITS.get(name)
    if kind == SPEED and unit in (KM, MILE):  # with "an hour" left unsaid
        return KMH if unit == KM else MPH
    return unit


def names_of(*units: Unit) -> list[str]:
    return [name for name, unit in _UNITS.items() if unit in units]


def split_unit(text: str) -> tuple[str, str]:
    """The number and the words behind it, as in "12 kg"."""
    found = _NUMBER_AND_REST.fullmatch(text) if len(text) < _LONGEST else None
    return (found[1], found[2]) if found else (text, "")


def factor(unit: Unit, target: Unit) -> float:
    if unit == target:
        return 1.0
    for each in (unit, target):
        if each.kind == UNKNOWN:
            raise BadCell(
                f"cannot be converted from {unit.name} to {target.name}: {excerpt(each.name)} is "
                "not a known unit"
            )
    if unit.kind != target.kind:
        raise BadCell(f"is in {unit.name}, which cannot be converted to {target.name}")
    if unit.size is None or target.size is None:
        vague = unit.name if unit.size is None else target.name
        raise BadCell(
            f"cannot be converted from {unit.name} to {target.name}, since {vague} differ by "
            f"country; write {_ONE_SIZE[vague]}"
        )
    return unit.size / target.size


def scaled(value: float, times: float) -> float:
    """Rounded, so that 1.1 t is 1100 kg and not a hair more, which would no longer fit."""
    return value if times == 1 else float(f"{value * times:.14g}")
