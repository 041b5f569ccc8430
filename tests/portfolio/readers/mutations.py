"""Seeded damage to a file, of the kinds that find faults in readers."""

import copy
import json
import re

NUMBERS = [
    *b"0 1 -1 2 3 64 65 0.5 -0 1e9 1e15 1e16 1e300 1e309 1e-320 2147483647 inf -inf nan".split(),
    *b"9223372036854775808 1_0 0x10 1,5 1.2.3 +1 07 NaN Infinity".split(),
    b"9" * 400,
    b"9" * 5000,
    "٣".encode(),
    "²".encode(),
]
WORDS = [
    *rb'null true [] {} "" "a" "09:30" "99:99" [[]] [1,2] "\ud800" "\u0000"'.split(),
    *b'EOF : = # , ; " 1979-05-27 07:32:00 _xD800_ V1-1 depart'.split(),
    *(b"", b" ", b"\n", b"\r", b"\t", b"\0", b"\xff", b"\x0c", b"\x85", b"[" * 2000),
    *(each.encode() for each in "\ufeff\xa0\u2028"),
]
VALUES = [
    *(None, True, False, 0, 1, -1, 2, 0.5, 1e15, 1e308, 2**63, 10**400, float("nan"), float("inf")),
    *("", " ", "a", "1", "09:30", "\ud800", "\0", [], {}, [[]], [None], [0, 1], ["a"], {"a": 1}),
]
_TOKEN = re.compile(rb'"[^"\n]*"|[\w.+-]+')
_NUMBER = re.compile(rb"-?\d[\d.]*")


def mutated(data, chance):
    if data.startswith(b"{") and chance.random() < 0.7:
        return _with_other_values(json.loads(data), chance)
    for _ in range(chance.choice([1, 1, 1, 2, 3, 8])):
        data = chance.choice([_number, _number, _word, _line, _line, _bytes])(data, chance)
    return data


def _number(data, chance):
    return _replaced(data, _NUMBER, chance.choice(NUMBERS), chance)


def _word(data, chance):
    words = chance.choice([WORDS, NUMBERS, _TOKEN.findall(data) or WORDS])
    return _replaced(data, _TOKEN, chance.choice(words), chance)


def _replaced(data, pattern, new, chance):
    start, end = chance.choice([each.span() for each in pattern.finditer(data)] or [(0, 0)])
    return data[:start] + new + data[end:]


def _line(data, chance):
    """Some lines are deleted, moved or copied."""
    lines = data.split(b"\n")
    start = chance.randrange(len(lines))
    part = slice(start, start + chance.choice([1, 1, 2, 6]))
    taken = lines[part]
    if chance.random() < 0.7:
        del lines[part]
    if chance.random() < 0.6:
        at = chance.randint(0, len(lines))
        lines[at:at] = taken
    return b"\n".join(lines)


def _bytes(data, chance):
    at = chance.randint(0, len(data))
    new = chance.choice([chance.randbytes(1), chance.choice(WORDS)])
    return data[:at] + new + data[at + chance.choice([0, 1, 5, len(data)]) :]


def _with_other_values(document, chance):
    """Still JSON, so that the damage reaches past the parser."""
    for _ in range(chance.choice([1, 1, 2, 3])):
        slots = list(_slots(document))
        (owner, key), (other, other_key) = chance.choice(slots), chance.choice(slots)
        value = copy.deepcopy(chance.choice([chance.choice(VALUES), other[other_key]]))
        action = chance.random()
        if action < 0.15 and len(slots) > 1 and owner is not document:
            del owner[key]
        elif action < 0.3 and isinstance(owner, dict):
            owner[str(other_key)] = value
        elif action < 0.3:
            owner.append(value)
        else:
            owner[key] = value
    return json.dumps(document).encode()


def _slots(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _slots(value[key])
