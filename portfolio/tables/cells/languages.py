"""The words of headers and cells, in seven languages."""

from functools import cache

from portfolio.tables.cells.folding import unaccented

# English | German | Spanish | French | Dutch | Portuguese | Italian. "_" stands for a space.
_WORDS = {
    # Orders
    "order": "order | auftrag auftrags bestellung bestell | pedido orden | commande "
    "| bestelling opdracht | encomenda | ordine",
    "customer": "client customer | kunde kunden | cliente | client | klant | cliente | cliente",
    "number": "id no nr number | nummer | número código | n num numéro code | nummer | número "
    "| numero codice",
    "name": "name | bezeichnung | nombre | nom | naam | nome | nome",
    "latitude": "latitude lat | breitengrad breite | latitud | latitude | breedtegraad | latitude "
    "| latitudine",
    "longitude": "longitude lon lng long | längengrad | longitud | longitude | lengtegraad "
    "| longitude | longitudine",
    "coordinates": "coordinates | koordinaten | coordenadas | coordonnées | coördinaten "
    "| coordenadas | coordinate",
    "quantity": "quantity qty demand load | menge | cantidad demanda | quantité | hoeveelheid "
    "| quantidade | quantità",
    "weight": "weight | gewicht | peso | poids | gewicht | peso | peso",
    "volume": "volume | volumen | volumen | volume | volume inhoud | volume | volume",
    "whole": "total gross net | gesamt brutto netto | bruto | brut | totaal | bruto | totale lordo",
    "goods": "goods | ware waren | producto mercancía | produit marchandise | goederen "
    "| produto mercadoria | prodotto merce",
    "type": "type | art typ | tipo | type | soort | tipo | tipo",
    "skills": "skills skill | fähigkeiten qualifikation qualifikationen | habilidades "
    "| compétences | vaardigheden | competências | competenze",
    "prize": "prize reward | prämie | premio | récompense | beloning | prêmio | premio",
    # Goods that travel both ways
    "shipment": "shipment consignment | sendung sendungs | envío | envoi expédition | zending "
    "| envio remessa | spedizione",
    "pickup": "pickup collection collect | abholung abhol | recogida recolección "
    "| enlèvement ramassage collecte | ophalen ophaal afhaal | coleta recolha | ritiro",
    "origin": "origin source sender | absender | origen remitente | origine expéditeur "
    "| afzender herkomst | origem remetente | origine mittente",
    "dropoff": "dropoff drop deliver destination dest recipient | zustellung zustell ziel "
    "empfänger | destino destinatario | destinataire | aflever lever bezorg bezorging bestemming "
    "| destino destinatário | destinazione",
    "returns": "returns return returned empties | retouren retoure rückgabe rücknahme leergut "
    "| devoluciones devolución | retours retour | retouren emballage | devoluções devolução | resi",
    "trips": "trips | touren fahrten umläufe | viajes | tournées rotations voyages | ritten "
    "| viagens | viaggi",
    "reload": "reload reloading | nachlade nachladen | recarga | rechargement | herlaad herladen "
    "| recarga | ricarico",
    # Times
    "window": "window time_window time_slot | zeitfenster lieferfenster lieferzeitfenster "
    "| ventana ventana_horaria ventana_tiempo franja franja_horaria "
    "| créneau créneau_horaire fenêtre fenêtre_horaire fenêtre_temps plage_horaire "
    "| tijdvenster tijdsvenster venster venstertijd tijdvak tijdslot levervenster "
    "| janela janela_horária janela_tempo janela_horário "
    "| finestra finestra_oraria finestra_temporale fascia fascia_oraria",
    "opening_hours": "opening_hours delivery_hours | öffnungszeit öffnungszeiten lieferzeit "
    "| horario | horaire horaires | openingstijden levertijd | horário | orario",
    "delivery": "delivery | lieferung anlieferung liefer | entrega | livraison "
    "| levering aflevering | entrega | consegna",
    "hour": "time | zeit uhrzeit | hora | heure | tijd | hora | ora",
    "start": "start begin opens | beginn anfang | inicio apertura inicial | début ouverture "
    "| begin aanvang | início abertura | inizio apertura",
    "end": "end closes | ende schluss | fin final cierre | fin fermeture | einde eind "
    "| fim término fechamento fecho | fine chiusura",
    "from": "from | von ab | desde de | de dès à_partir_de | van vanaf | das de a_partir_das "
    "| da dalle dal",
    "to": "to until till through | bis | hasta a | à au jusqu'à "
    "| tot t/m tot_en_met | até às | a alle al",
    "earliest": "earliest | frühestens früheste frühester | más_temprano | au_plus_tôt "
    "| vroegste vroegst | mais_cedo | non_prima",
    "latest": "latest | spätestens späteste spätester | más_tarde hora_límite "
    "| au_plus_tard heure_limite | uiterlijk uiterste laatste | mais_tarde | entro",
    "arrival": "arrival | ankunft | llegada | arrivée | aankomst | chegada | arrivo",
    "duration": "time duration | zeit dauer | tiempo duración | temps durée | tijd duur "
    "| tempo duração | tempo durata",
    "service": "service unload unloading dwell | entlade ablade stand halte stopp "
    "| servicio descarga atención parada | déchargement arrêt | los laad_los "
    "| serviço atendimento paragem | servizio scarico sosta",
    # Times in cells
    "before": "before by no_later_than not_after up_to | vor bis_spätestens | antes | avant | voor "
    "| antes | prima fino",
    "after": "after not_before | nach | después a_partir | après | na | depois após | dopo",
    "between": "between | zwischen | entre | entre | tussen | entre | tra fra",
    "and": "and | und | y | et | en | e | e",
    "any": "any anytime any_time all_day whole_day flexible open no_window "
    "| beliebig jederzeit ganztags ganztägig egal flexibel "
    "| cualquiera cualquier_hora a_cualquier_hora todo_el_día indiferente libre "
    "| indifférent toute_la_journée toute_heure à_toute_heure n'importe_quand peu_importe "
    "| altijd hele_dag de_hele_dag elk_moment geen_voorkeur "
    "| qualquer qualquer_hora qualquer_horário dia_todo o_dia_todo todo_o_dia livre "
    "| qualsiasi qualsiasi_ora qualsiasi_orario qualunque sempre tutto_il_giorno indifferente",
    "noon": "noon midday | mittag mittags | mediodía | midi | middag | meio-dia | mezzogiorno",
    "midnight": "midnight | mitternacht | medianoche | minuit | middernacht | meia-noite "
    "| mezzanotte",
    "o'clock": "h hr hrs hours o'clock | uhr | hs hora horas | heure heures | u uur | horas | ore",
    # Fleets
    "vehicle": "vehicle truck | fahrzeug lkw | vehículo camión | véhicule | voertuig wagen "
    "| veículo caminhão viatura | veicolo mezzo",
    "vehicles": "vehicles trucks | fahrzeuge | vehículos camiones | véhicules | voertuigen wagens "
    "| veículos viaturas | veicoli mezzi",
    "plate": "plate | kennzeichen | matrícula placa | immatriculation | kenteken | placa | targa",
    "count": "count available | anzahl verfügbar | disponibles | nb disponible | aantal "
    "| disponíveis | disponibili",
    "capacity": "capacity payload | kapazität nutzlast zuladung ladekapazität traglast "
    "| capacidad carga_útil capacidad_carga | capacité charge_utile "
    "| capaciteit laadvermogen laadcapaciteit | capacidade capacidade_carga "
    "| capacità portata carico_utile",
    "load": "load | ladung last | carga | charge | lading | carga | carico",
    "max": "max maximum | maximal maximale maximaler maximales höchst | máximo máxima máximas "
    "| maxi | maximaal | máximo | massimo massima",
    "compartments": "compartments bins | kammern fächer | compartimentos | compartiments "
    "| compartimenten | compartimentos | scomparti vani",
    "compartment": "compartment bin | kammer fach | compartimento | compartiment | compartiment "
    "| compartimento | scomparto vano",
    "depot": "depot | lager betriebshof | depósito almacén | dépôt entrepôt | magazijn | armazém "
    "| deposito magazzino",
    "cost": "cost costs | kosten | coste costo costes costos | coût coûts | kosten | custo custos "
    "| costo costi",
    "fixed": "fixed | fix fixe | fijo fijos | fixe fixes | vaste | fixo fixos | fisso fissi",
    "hourly": "hourly | stündliche | horario | horaire | uur | horário | orario",
    "per": "per | pro je | por | par | per | por | al",
    "speed": "speed | geschwindigkeit | velocidad | vitesse | snelheid | velocidade | velocità",
    "average": "average avg | durchschnitt durchschnitts | media promedio | moyenne | gemiddelde "
    "| média | media",
    "shift": "shift | schicht | turno | poste vacation | dienst ploeg | turno | turno",
    "work": "working work | arbeits | trabajo jornada | travail | werk | trabalho | lavoro",
    "route": "route | tour touren | ruta | tournée | rit | rota | percorso giro",
    "distance": "distance dist | strecke distanz entfernung | distancia | distance | afstand "
    "| distância | distanza",
    "range": "range | reichweite | autonomía | autonomie | actieradius | autonomia | autonomia",
    "stops": "stops orders | stopps aufträge | paradas | arrêts | stops | paragens | fermate soste",
    "unlimited": "unlimited any | unbegrenzt | ilimitado | illimité | onbeperkt | ilimitado "
    "| illimitato",
    "yes": "yes y true | ja wahr | sí verdadero | oui vrai | ja waar | sim verdadeiro | sì vero",
    "no": "no n false | nein falsch | no falso | non faux | nee onwaar | não falso | no falso",
    # Around the others
    "total": "total totals sum subtotal | summe gesamt gesamtsumme zwischensumme gesamtergebnis "
    "gesamtgewicht gesamtmenge | totales suma | somme totaux | totaal totalen subtotaal eindtotaal "
    "| soma totais | totale totali subtotale",
    "unit": "unit uom | einheit me mengeneinheit | unidad | unité | eenheid | unidade | unità um",
    "date": "date day | datum tag | fecha día | date jour | datum dag | data dia | data giorno",
    "in": "in | in | en | en | in | em | in",
    "of": "of the | der des | de del la las los el | du d l le les | van het | do da dos das o "
    "| di della delle dello",
}


@cache
def said(*concepts: str) -> tuple[str, ...]:
    """Every word for these concepts, in lower case and without accents."""
    written = " ".join(_WORDS[each] for each in concepts).replace("|", " ")
    # Without the keys for them, Germans write ä as ae.
    spelt_out = written.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    found = unaccented(f"{written} {spelt_out}").split()
    return tuple(dict.fromkeys(each.replace("_", " ") for each in found))
