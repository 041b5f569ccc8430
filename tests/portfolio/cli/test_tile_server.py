"""Choosing the report's tile server: by flag, config key or keyword."""

import re
from pathlib import Path

import pytest

import portfolio as pf

SERVER, OTHER = "https://tiles.test/{z}/{x}/{y}.png", "http://localhost:8080/{z}/{x}/{y}"
CHECK = "check town.json town.sol --output town.html"


@pytest.fixture(autouse=True)
def town(folder):
    problem = pf.Problem(coordinates=[(52, 5), (52.1, 5.1)], geographic=True)
    problem.write("town.json")
    Path("town.sol").write_text("Route #1: 1\n")
    Path("tiles.toml").write_text(f'tile_server = "{SERVER}"\ntile_credit = "Ours"\n')
    return problem


def allowed_and_credited():
    page = Path("town.html").read_text(encoding="utf-8")
    credit = re.search(r'id="credit">(.*?)</small>', page)
    return re.search("img-src data: ?(.*?);", page)[1], credit and re.sub("<.*?>", "", credit[1])


@pytest.mark.parametrize(
    ("flags", "origin", "credit"),
    [
        ("--street-map", "https://tile.openstreetmap.org", "© OpenStreetMap contributors"),
        (f"--tile-server {SERVER} --tile-credit Mine", "https://tiles.test", "Mine"),
        ("--config tiles.toml", "", None),
        ("--config tiles.toml --street-map", "https://tiles.test", "Ours"),
        ("--config tiles.toml --street-map --tile-credit Mine", "https://tiles.test", "Mine"),
        (
            f"--config tiles.toml --tile-server {OTHER}",
            "http://localhost:8080",
            "© OpenStreetMap contributors",
        ),
    ],
)
def test_flags_and_config(command, flags, origin, credit):
    done = command(CHECK, flags)
    assert (done.code, allowed_and_credited()) == (0, (origin, credit))
    assert ("from a web server" in done.err) == ("openstreetmap" in origin)


def test_solve_and_the_keywords(command, town):
    command("solve town.json --work-limit 0.1 --output town.html --tile-server", OTHER)
    assert allowed_and_credited()[0] == "http://localhost:8080"
    result = pf.solve(town, work_limit=0.1)
    result.write("town.html", tile_server=SERVER, tile_credit="Mine")
    assert allowed_and_credited() == ("https://tiles.test", "Mine")
    with pytest.raises(pf.InputError, match=r"tile_server.* must be an address"):
        result.write("town.html", tile_server="tiles.test")


@pytest.mark.parametrize(
    "server",
    [
        "https://tiles.test",
        "https://tiles.test/{z}/{x}.png",
        "https://tiles.test/{z}/{x}/{y}.png?key={apikey}",
        "https://me:secret@tiles.test/{z}/{x}/{y}.png",
        "https://tiles.test;script-src/{z}/{x}/{y}.png",
        "ftp://tiles.test/{z}/{x}/{y}.png",
    ],
)
def test_what_is_no_address_of_tiles_is_refused(command, server):
    done = command(CHECK, "--tile-server", server)
    assert (done.code, Path("town.html").exists()) == (2, False)
    assert "--tile-server must be an address such as" in done.err


def test_other_refusals(command):
    assert "--tile-credit needs a tile server" in command(CHECK, "--tile-credit Mine").err
    done = command("check town.json town.sol --tile-server", SERVER)
    assert "--tile-server needs an --output that ends in .html" in done.err
    Path("tiles.toml").write_text("seed = 1\ntile_server = 7\n")
    assert "tiles.toml, line 2: tile_server" in command(CHECK, "--config tiles.toml").err
