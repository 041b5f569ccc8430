"""The usual headers for each meaning."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import permutations, product

from portfolio.tables.cells.folding import key, words
from portfolio.tables.cells.header_units import (
    CURRENCIES,
    main_words,
    split_header,
    without_brackets,
)
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import HOUR, KM, KMH, MILE, MINUTE, MPH, names_of


@dataclass(frozen=True)
class Spellings:
    sure: frozenset[str]
    likely: Mapping[str, int]  # the lowest rank counts, and only when no header is sure
    timed: frozenset[str]  # the last resort, and only above cells that hold times

    def knows(self, names: set[str]) -> bool:
        return not (self.sure.isdisjoint(names) and self.likely.keys().isdisjoint(names))


Vocabulary = Mapping[str, Spellings]
Keys = Callable[[str], set[str]]

_LITTLE_WORDS = frozenset((*said("of"), *CURRENCIES))
_UNIT_WORDS = {
    "length_unit": [*names_of(KM, MILE), "100km"],
    "time_unit": names_of(HOUR, MINUTE),
    "speed_unit": names_of(KMH, MPH),
}


def keys(header: str) -> set[str]:
    """What a header may be looked up as: whole, and without its unit and its little words."""
    whole = words(header)
    bare = words(without_brackets(header)) if ")" in header or "]" in header else whole
    forms = [whole, bare, main_words(header), split_header(header)[0]]
    if bare[-1:] == ["deg"]:
        forms.append(bare[:-1])
    # "Janela de" is a window's start, so the last word stays.
    forms += [
        [*each[:1], *(word for word in each[1:-1] if word not in _LITTLE_WORDS), *each[1:][-1:]]
        for each in forms
        if not _LITTLE_WORDS.isdisjoint(each)
    ]
    return {"".join(each) for each in forms} - {""}


def spelt(sure: str, likely: str = "", timed: str = "") -> Spellings:
    ranked = dict.fromkeys(_expanded(likely))
    ranks = {name: rank for rank, name in enumerate(ranked)}
    return Spellings(frozenset(_expanded(sure)), ranks, frozenset(_expanded(timed)))


def _expanded(patterns: str) -> Iterator[str]:
    """WINDOW is every word for it in the table of languages; A+B is both, in either order."""
    for pattern in patterns.split():
        for parts in permutations(map(_choices, pattern.split("+"))):
            yield from map("".join, product(*parts))


def _choices(part: str) -> list[str]:
    if not part.isupper():
        return [key(part)]
    return _UNIT_WORDS.get(part.lower()) or list(map(key, said(part.lower())))


def _ends(side: str, limit: str, *spans: str) -> str:
    return " ".join(f"{span}+{side} {span}+{limit}" for span in spans)


_LATITUDE, _LONGITUDE = "LATITUDE gpslat широта", "LONGITUDE gpslon gpslng долгота"
_TIMES = ("OPENING_HOURS", "DELIVERY", "ARRIVAL")
_LOADS = ("QUANTITY", "WEIGHT", "VOLUME", "kg", "lb", "lbs", "m3", "pallets")

ORDERS: Vocabulary = {
    "id": spelt(
        "",
        "id orderid orderno ordernumber ordernr order clientid customerid custid stopid clientno "
        "customerno customernumber custno locationid siteid jobid reference ref code client "
        "customer stop pedido idcliente cliente código kundennr kunde name clientname customername "
        "nombre no nr ORDER+NUMBER ORDER CUSTOMER+NUMBER CUSTOMER NAME CUSTOMER+NAME",
    ),
    "latitude": spelt(_LATITUDE),
    "longitude": spelt(_LONGITUDE, "länge laenge"),
    "coordinates": spelt(
        "",
        "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude "
        "COORDINATES coords gps COORDINATES+gps geolocation position location",
    ),
    "x": spelt("x xcoord xcoordinate coordx easting"),
    "y": spelt("y ycoord ycoordinate coordy northing"),
    "quantity": spelt(
        "QUANTITY WEIGHT VOLUME kg kgs kilos kilograms lb lbs tonnes tons m3 litres liters pallets "
        "вес",
        "units boxes cases parcels packages pieces amount WHOLE+WEIGHT WHOLE+VOLUME "
        "ORDER+WEIGHT ORDER+VOLUME ORDER+QUANTITY tonnen "
        "toneladas tonnellate liter litros litri cbm gallons paletten palettes palets palés "
        "paletes bancali colli colis bultos cajas caixas stück stuks pezzi",
    ),
    "goods_type": spelt(
        "goodstype goods producttype cargotype loadtype commodity GOODS+TYPE",
        "temperaturezone temperature product producto produkt produit category type tipo GOODS",
    ),
    "window": spelt("WINDOW WINDOW+DELIVERY tw", "slot", "OPENING_HOURS OPENING_HOURS+DELIVERY"),
    "window_start": spelt(
        f"{_ends('START', 'FROM', 'WINDOW')} windowopen twstart twopen twfrom twearly EARLIEST "
        "EARLIEST+HOUR EARLIEST+ARRIVAL readytime timefrom fromtime notbefore opens opentime "
        "openingtime deliverfrom deliveryfrom",
        "ready open starttime start from desde von START+HOUR FROM+HOUR",
        f"START FROM {_ends('START', 'FROM', *_TIMES)} EARLIEST+DELIVERY",
    ),
    "window_end": spelt(
        f"{_ends('END', 'TO', 'WINDOW')} windowclose twend twclose twto twlate LATEST LATEST+HOUR "
        "LATEST+ARRIVAL duetime timeto totime notafter closes closetime closingtime deadline "
        "deliverby deliveryto",
        "due duedate close endtime end to until hasta bis END+HOUR TO+HOUR",
        f"END TO {_ends('END', 'TO', *_TIMES)} LATEST+DELIVERY",
    ),
    "service_time": spelt(
        "servicetime serviceduration serviceminutes unloadtime unloadingtime dwelltime "
        "tiempodeservicio servicezeit",
        "SERVICE+DURATION service duration servicio serviço servizio dauer duración durée duur "
        "duração durata stopduration stopminutes stoptimemin stoptimeminutes",
    ),
    "prize": spelt("prize reward", "penalty PRIZE"),
    "skills": spelt("SKILLS requiredskills", "requires requirements"),
    "returns": spelt(" ".join(f"RETURNS+{each} PICKUP+{each}" for each in _LOADS), "RETURNS"),
    "release_time": spelt(
        "releasetime releasedat goodsready goodsreadyat readyatdepot freigabezeit "
        "bereitstellungszeit horaliberación heuremiseàdisposition vrijgavetijd horaliberação "
        "orarilascio"
    ),
    "alternative_group": spelt(
        "alternative+group alternatives+group alternative+set oneof exclusivegroup "
        "alternativgruppe alternativengruppe grupoalternativas groupealternatives "
        "alternatievengroep gruppoalternative"
    ),
    "max_ride_time": spelt(
        "MAX+ride MAX+ridetime MAX+rideduration MAX+transittime MAX+timeonboard ridetimelimit "
        "longestride MAX+beförderungszeit MAX+beförderungsdauer "
        "MAX+transportzeit MAX+transportdauer "
        "MAX+tiempoviaje tiempomáximoviaje MAX+tempstrajet MAX+duréetrajet duréemaxtrajet "
        "MAX+rittijd MAX+tempoviagem tempomáximoviagem MAX+tempoviaggio tempomassimoviaggio"
    ),
    "shipment": spelt("", "SHIPMENT+NUMBER SHIPMENT pair pairid request requestid job jobid"),
    "stop_type": spelt(
        "", "stoptype tasktype visittype pickupdelivery pickupordelivery action activity kind TYPE"
    ),
}

FLEET: Vocabulary = {
    "name": spelt(
        "", "name vehicletype type vehicle truck vehicleid id VEHICLE+TYPE VEHICLE TYPE PLATE NAME"
    ),
    "count": spelt(
        "COUNT VEHICLES NUMBER+VEHICLES COUNT+VEHICLES nombrevéhicules cantidadvehículos "
        "quantidadeveículos",
        "number quantity qty cantidad quantité quantidade quantità",
    ),
    "capacity": spelt("CAPACITY MAX+LOAD MAX+CAPACITY VEHICLE+CAPACITY loadcapacity"),
    "compartments": spelt("COMPARTMENTS"),
    "compartment_capacity": spelt(
        "COMPARTMENT+CAPACITY compartmentcapacities binsize compartmentsize"
    ),
    "depot": spelt("depot DEPOT+START", "DEPOT"),
    "latitude": spelt(f"{_LATITUDE} DEPOT+LATITUDE START+LATITUDE x depotx startx"),
    "longitude": spelt(f"{_LONGITUDE} DEPOT+LONGITUDE START+LONGITUDE y depoty starty"),
    "end_depot": spelt("DEPOT+END zieldepot"),
    "end_latitude": spelt("END+LATITUDE endx"),
    "end_longitude": spelt("END+LONGITUDE endy"),
    "start": spelt("start"),  # a depot or a time, as its cells tell
    "end": spelt("end"),
    "open_route": spelt(
        "openroute oneway offenetour rutaabierta tournéeouverte rotaaberta percorsoaperto"
    ),
    "fixed_cost": spelt("FIXED+COST costpervehicle costperday dailycost"),
    "distance_cost": spelt(
        "DISTANCE+COST COST+LENGTH_UNIT COST+PER+km COST+PER+mile COST+PER+kilometer costpermi "
        "costperkilometre costporkilómetro costper100km coûtaukm coûtkilométrique"
    ),
    "time_cost": spelt(
        "timecost COST+TIME_UNIT COST+HOURLY costperminute costpermin costperhour costperhr "
        "costperh kostenprostunde kostenjestunde kostenprominute stundensatz costeporhora "
        "costoporhora coûtparheure kostenperuur uurtarief custoporhora costoperora costoallora"
    ),
    "speed": spelt("SPEED SPEED+AVERAGE kmh", "SPEED_UNIT tempo"),
    "speed_factor": spelt("speedfactor"),
    "shift": spelt("shift turno schicht", timed="SHIFT OPENING_HOURS WORK+HOUR workinghours"),
    "shift_start": spelt(
        f"{_ends('START', 'FROM', 'SHIFT')} starttime earlieststart",
        "from",
        f"START FROM {_ends('START', 'FROM', 'HOUR', 'WORK')} arbeitszeitvon abfahrt salida départ",
    ),
    "shift_end": spelt(
        f"{_ends('END', 'TO', 'SHIFT')} endtime latestend",
        "to",
        f"END TO {_ends('END', 'TO', 'HOUR', 'WORK')} arbeitszeitbis rückkehr regreso retour",
    ),
    "max_duration": spelt(
        "MAX+DURATION maxhours maxstunden maxhoras maxheures maxuren maxore maxrouteduration "
        "MAX+tourdauer MAX+tourendauer MAX+routeduur MAX+ritduur"
    ),
    "max_working_time": spelt(
        "maxworkingtime maxworkinghours MAX+arbeitszeit MAX+werktijd MAX+jornada "
        "MAX+tiempotrabajo tiempomáximotrabajo MAX+tempstravail MAX+duréetravail "
        "MAX+tempotrabalho tempomáximotrabalho MAX+tempolavoro tempomassimolavoro"
    ),
    "max_distance": spelt("MAX+DISTANCE MAX+LENGTH_UNIT RANGE maxrange"),
    "max_stops": spelt("MAX+STOPS"),
    "max_trips": spelt("MAX+TRIPS mosttrips tripsperday tripspershift"),
    "reload_depots": spelt("RELOAD+DEPOT RELOAD+depots reloadat reloadsat"),
    "reload_time": spelt("RELOAD+DURATION"),
    "skills": spelt("SKILLS"),
    "allowed_clients": spelt(
        "allowedclients allowedorders erlaubtekunden clientespermitidos clientsautorisés "
        "toegestaneklanten clientiammessi"
    ),
}
