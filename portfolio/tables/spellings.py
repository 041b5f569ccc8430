"""The usual headers for each meaning."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from portfolio.tables.times import MINUTES_IN

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_WORD = re.compile(r"[^\W_]+")
_LONGEST = 200


@dataclass(frozen=True)
class Spellings:
    sure: tuple[str, ...]
    likely: tuple[str, ...]  # the first of these counts, and only when no header is sure


Vocabulary = Mapping[str, Spellings]


def folded(text: str) -> str:
    """The same for names that differ only in letter case or spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def words(header: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", header[:_LONGEST].casefold())
    return _WORD.findall("".join(each for each in letters if not unicodedata.combining(each)))


def key(header: str) -> str:
    return "".join(words(header))


def keys(header: str) -> set[str]:
    """What a header may be looked up as: whole, and without its unit."""
    parts = words(header)
    found = {"".join(parts), key(_BRACKETS.sub("", header[:_LONGEST]))}
    if len(parts) > 1 and parts[-1] in (*MINUTES_IN, "kg", "km", "kmh", "deg"):
        found.add("".join(parts[:-1]))
    return found - {""}


def time_unit(header: str) -> float:
    """The minutes that a bare 1 stands for under a header such as "Service (hours)"."""
    parts = words(header)
    if parts and parts[-1] in MINUTES_IN:
        return MINUTES_IN[parts[-1]]
    return 60.0 if key(header).endswith("hours") else 1.0


def _spelt(sure: str, likely: str = "") -> Spellings:
    return Spellings(tuple(map(key, sure.split())), tuple(map(key, likely.split())))


_LATITUDE = "latitude lat latitud latitudine breitengrad breite gpslat широта"
_LONGITUDE = "longitude lon lng long longitud longitudine längengrad gpslon gpslng долгота"

ORDERS: Vocabulary = {
    "id": _spelt(
        "",
        "id orderid orderno ordernumber ordernr order clientid customerid custid stopid clientno "
        "customerno customernumber custno locationid siteid jobid reference ref code client "
        "customer stop pedido idcliente cliente código kundennr kunde name clientname customername "
        "nombre no nr",
    ),
    "latitude": _spelt(_LATITUDE),
    "longitude": _spelt(_LONGITUDE, "länge"),
    "coordinates": _spelt(
        "",
        "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude "
        "coordinates coords gps gpscoordinates geolocation coordenadas koordinaten position "
        "location",
    ),
    "x": _spelt("x xcoord xcoordinate coordx easting"),
    "y": _spelt("y ycoord ycoordinate coordy northing"),
    "quantity": _spelt(
        "quantity qty demand load weight kg kgs kilos kilograms lb lbs tonnes tons volume m3 "
        "litres liters pallets cantidad peso demanda volumen menge gewicht quantité poids "
        "quantidade вес",
        "units boxes cases parcels packages pieces amount",
    ),
    "goods_type": _spelt(
        "goodstype goods producttype typeofgoods cargotype loadtype commodity tipoproducto "
        "tipodeproducto warenart",
        "temperaturezone temperature product producto produkt produit category type tipo",
    ),
    "window": _spelt("window timewindow deliverywindow tw timeslot ventana zeitfenster", "slot"),
    "window_start": _spelt(
        "windowstart windowopen windowopens windowfrom timewindowstart twstart twopen twfrom "
        "twearly earliest earliesttime earliestarrival readytime timefrom fromtime notbefore "
        "opens opentime openingtime deliverfrom deliveryfrom",
        "ready open starttime start from desde von",
    ),
    "window_end": _spelt(
        "windowend windowclose windowcloses windowto timewindowend twend twclose twto twlate "
        "latest latesttime latestarrival duetime timeto totime notafter closes closetime "
        "closingtime deadline deliverby deliveryto",
        "due duedate close endtime end to until hasta bis",
    ),
    "service_time": _spelt(
        "servicetime serviceduration serviceminutes unloadtime unloadingtime dwelltime "
        "tiempodeservicio servicezeit",
        "service duration servicio",
    ),
    "prize": _spelt("prize reward", "penalty"),
    "skills": _spelt("skills skill requiredskills", "requires requirements"),
}

FLEET: Vocabulary = {
    "name": _spelt("", "name vehicletype type vehicle truck vehicleid id plate"),
    "count": _spelt("count vehicles trucks available numberofvehicles", "number quantity qty"),
    "capacity": _spelt("capacity payload maxload capacidad kapazität"),
    "compartments": _spelt("compartments bins"),
    "compartment_capacity": _spelt(
        "compartmentcapacity compartmentcapacities bincapacity binsize compartmentsize"
    ),
    "depot": _spelt("depot startdepot"),
    "latitude": _spelt(
        f"{_LATITUDE} depotlat depotlatitude startlat startlatitude x depotx startx"
    ),
    "longitude": _spelt(
        f"{_LONGITUDE} depotlon depotlng depotlongitude startlon startlng startlongitude "
        "y depoty starty"
    ),
    "end_depot": _spelt("enddepot"),
    "end_latitude": _spelt("endlat endlatitude endx"),
    "end_longitude": _spelt("endlon endlng endlongitude endy"),
    "start": _spelt("start"),  # a depot or a time, as its cells tell
    "end": _spelt("end"),
    "open_route": _spelt("openroute oneway"),
    "fixed_cost": _spelt("fixedcost costpervehicle costperday dailycost"),
    "distance_cost": _spelt("distancecost costperkm costkm kmcost"),
    "time_cost": _spelt("timecost costperminute costpermin costperhour hourlycost costhour"),
    "speed": _spelt("speed kmh averagespeed velocidad"),
    "speed_factor": _spelt("speedfactor"),
    "shift": _spelt("shift turno schicht"),
    "shift_start": _spelt("shiftstart starttime earlieststart", "from"),
    "shift_end": _spelt("shiftend endtime latestend", "to"),
    "max_duration": _spelt("maxduration maxhours maxrouteduration"),
    "max_working_time": _spelt("maxworkingtime maxworkinghours"),
    "max_distance": _spelt("maxdistance maxkm range"),
    "max_stops": _spelt("maxstops maxorders"),
    "skills": _spelt("skills skill"),
    "allowed_clients": _spelt("allowedclients allowedorders"),
}
