"""Damaged tables give a problem or our own error, and sound numbers survive any spelling."""

import random
from collections import Counter

from tests.portfolio.tables.fuzzing import outcome
from tests.portfolio.tables.support import as_csv, read


def test_damage_raises_nothing_but_input_errors():
    outcomes = Counter(map(outcome, range(400)))
    assert min(outcomes["read"], outcomes["refused"]) > 50


def test_quantities_survive_every_locale():
    chance = random.Random(1)
    for gap, mark in ((",", "."), (".", ","), (" ", ","), ("'", "."), ("\xa0", ","), ("", ",")):
        amounts = [
            chance.randrange(10 ** chance.randrange(1, 10)) / chance.choice((1, 100))
            for _ in range(40)
        ]
        local = str.maketrans({",": gap, ".": mark})
        rows = [[1, 1, f"{each:,}".removesuffix(".0").translate(local)] for each in amounts]
        for delimiter in ",;\t":
            problem = read(as_csv([["x", "y", "kg"], *rows], delimiter), depot=(0, 0))
            assert problem._instance.demands[1:, 0].tolist() == amounts
