"""Headers in seven languages and in two rows, columns that go unused, and rows of totals."""

import pytest

from tests.portfolio.tables.support import (
    TOWN,
    as_csv,
    day_of,
    loads,
    notes,
    read,
    refusal,
    windows,
)


@pytest.mark.parametrize(
    "header",
    [
        "Auftrag;Breitengrad;Längengrad;Gewicht (kg);Zeitfenster von;Zeitfenster bis;Entladezeit",
        "Auftragsnr.;Breite;Laengengrad;Menge;Frühestens;Spätestens;Standzeit [Min.]",
        "Kunde;Lat;Lon;Gesamtgewicht;Lieferung ab;Lieferung bis;Servicedauer",
        "Pedido;Latitud;Longitud;Peso;Hora de inicio;Hora de fin;Tiempo de descarga",
        "Cliente;Latitud;Longitud;Peso;Inicio ventana horaria;Fin de la ventana;Duración",
        "N° commande;Latitude;Longitude;Poids;Début du créneau;Fin du créneau;Temps de service",
        "Commande;Latitude;Longitude;Quantité;De;À;Durée d'arrêt (min)",
        "Client;Latitude;Longitude;Poids (kg);Heure début;Heure fin;Temps de déchargement",
        "Klant;Breedtegraad;Lengtegraad;Gewicht;Van;Tot;Lostijd",
        "Ordernummer;Lat;Lon;Gewicht;Begintijd;Eindtijd;Servicetijd (minuten)",
        "Encomenda;Latitude;Longitude;Peso;Janela de;Janela até;Tempo de serviço",
        "Pedido;Latitude;Longitude;Peso;Início da janela;Fim da janela;Tempo de atendimento",
        "Ordine;Latitudine;Longitudine;Quantità;Dalle;Alle;Tempo di scarico",
        "Cliente;Latitudine;Longitudine;Peso;Orario inizio;Orario fine;Durata sosta",
        "ID;Lat;Lon;Kg;Window;;Service\n;;;;From;To;min",
        "Order;Position;;Load;Delivery window;;Service\n;Lat;Lon;kg;Start;End;",
    ],
)
def test_the_orders_in_each_language(header):
    problem = read(f"{header}\nA1;52,1;5,1;100;08:00;10:00;20\n", **TOWN, capacity=900)
    assert (problem.clients, loads(problem), windows(problem)) == (("A1",), [100], [(480, 600)])
    assert (problem._instance.service_times[1], problem._notes) == (20, ())


@pytest.mark.parametrize(
    "title",
    [
        "Lieferzeit",
        "Franja horaria",
        "Créneau de livraison",
        "Tijdvak",
        "Janela de entrega",
        "Orario",
    ],
)
def test_a_window_in_each_language(title):
    assert windows(read(as_csv(day_of(title, "8:00-9:00")), **TOWN)) == [(480, 540)]


@pytest.mark.parametrize(
    "header",
    [
        "Fahrzeug;Anzahl;Nutzlast;Geschwindigkeit;Schichtbeginn;Schichtende;Fixkosten;"
        "Kosten pro km;Max. Strecke;Max. Stopps",
        "Vehículo;Cantidad;Capacidad;Velocidad media;Inicio de turno;Fin de turno;Coste fijo;"
        "Coste por km;Distancia máxima;Máx. paradas",
        "Véhicule;Nombre;Charge utile;Vitesse;Heure de début;Heure de fin;Coût fixe;Coût par km;"
        "Distance max;Arrêts max",
        "Voertuig;Aantal;Laadvermogen;Snelheid;Begin dienst;Einde dienst;Vaste kosten;"
        "Kosten per km;Max afstand;Max stops",
        "Veículo;Quantidade;Capacidade;Velocidade;Início do turno;Fim do turno;Custo fixo;"
        "Custo por km;Distância máxima;Máximo de paradas",
        "Veicolo;Numero;Portata;Velocità;Inizio turno;Fine turno;Costo fisso;Costo al km;"
        "Distanza massima;Max fermate",
        "Nombre;Disponibles;Carga máxima;Velocidad;Desde;Hasta;Costo fijo;Costo/km;Autonomía;"
        "Paradas máximas",
    ],
)
def test_the_fleet_in_each_language(header):
    cells = ["Van", 2, 900, 30, "7:00", "17:00", 80, 1.5, 200, 20]
    fleet = [dict(zip(header.split(";"), cells, strict=True))]
    problem = read(as_csv(day_of("Kg", 1)), depot=(52, 5), fleet=fleet)
    van = problem.vehicle_type(1)
    assert (van.name, van.count, van.capacity, van.speed) == ("Van", 2, (900,), 0.5)
    assert (van.shift, van.fixed_cost, van.distance_cost) == ((420, 1020), 80, 1.5)
    assert (van.max_distance, van.max_stops, problem._notes) == (200, 20, ())


def test_a_short_word_is_a_window_only_above_times():
    problem = read(as_csv(day_of("Van,A,Order pallets", ("AB-12", 3, 2))), **TOWN)
    assert problem._source.columns.keys() == {"id", "latitude", "longitude"}


@pytest.mark.parametrize(
    "cell", ["8:00", "8-12 Uhr", "0800-1200", "9am", "20 min", "2024-07-05 9:00"]
)
def test_an_unused_column_of_times_earns_a_warning(cell):
    problem = read(as_csv(day_of("Okno", cell, "")), **TOWN)
    assert "hold times, but do not affect the plan: 'Okno'" in notes(problem)


@pytest.mark.parametrize("cell", ["12a", "8-12", "0150", "2024-07-05", "1000-205", "5 m", "Mon"])
def test_other_unused_columns_earn_none(cell):
    assert read(as_csv(day_of("Okno", cell)), **TOWN)._notes == ()


ORDERS = "Order,Customer,Lat,Lon,Kg\nA1,Bakery,52.1,5,10\nA2,Deli,52.2,5,20\n"


@pytest.mark.parametrize(
    "rows",
    [
        "A3,Total Drinks Ltd,,,30",
        "A3,Total,,,30",
        "1003,Total,,,70",
        "Total Drinks Ltd,,,,70",
        "Total Drinks Ltd,,,,30",
        "Gesamtschule,,,,70",
        ",Corner shop,,,30",
        "Total,,,,70\nA4,Inn,52.3,5,5",
    ],
)
def test_an_order_without_a_place_is_no_row_of_totals(rows):
    assert "row 4, column 'Lat': is empty" in refusal(ORDERS + rows, **TOWN)


def test_an_order_with_a_place_may_weigh_as_much_as_the_rest():
    assert loads(read(ORDERS + "A3,Total Drinks,52.3,5,30", **TOWN)) == [10, 20, 30]


@pytest.mark.parametrize(
    "rows",
    [
        "Total,,,,31",
        ",Total weight:,,,30 kg",
        "Total Monday,,,,30",
        "North Total,,,,30\nGrand Total,,,,30",
        "Gesamtsumme,,,,30",
        "Total,2 customers,,,30",
        ",,,,30\nPrinted on 5 July",
    ],
)
def test_totals_are_left_out(rows):
    problem = read(ORDERS + rows, **TOWN)
    assert loads(problem) == [10, 20] and "left out as totals" in notes(problem)
