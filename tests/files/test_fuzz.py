"""Damaged files give a result or an InputError, never another exception.

For a longer run: NETSENSOR_FUZZ_ROUNDS=20000 pytest tests/files/test_fuzz.py
"""

import os
import random
import re
from contextlib import suppress

import pytest

from netsensor.errors import InputError
from netsensor.topology.document import from_document, to_document
from netsensor.topology.formats import read_topology
from netsensor.topology.speeds import find_speed, parse_speed
from netsensor.units import MAX_BPS
from tests.files.samples import INVENTORIES, SAMPLES, read, write

ROUNDS = int(os.environ.get("NETSENSOR_FUZZ_ROUNDS", "250"))
SPLINTERS = [
    *"[]{}<>,;:\"'#&*!|=-\\/\n\t \0\x1b\x85\u2028\u00b2\u0663",
    *(
        "",
        "null",
        "[]",
        "{}",
        "[[1]]",
        '{"a": {}}',
        "true",
        "-1",
        "0",
        "NaN",
        "1e999",
        "9" * 40,
        '""',
        "1,000",
    ),
    *("&a ", "*a", "<<: ", "!vault ", "---\n", "? ", "{{ x }}", "[1:3]", "&#0;", "&#xD800;", "\\ud800"),
    *("<graph>", "</graph>", "<node/>", "<default/>", "graph [", "directed 1", "groups", "children", "vars"),
    *(
        "notes",
        "tags",
        "from",
        "external",
        "reverse_capacity",
        "netsensor_format",
        "endpoint",
        "data",
        "port",
    ),
]


def damaged(text, rng):
    pieces = re.findall(r'"[^"\n]*"|[\w.]+|\W', text)
    for _ in range(rng.choice((1, 1, 2, 4))):
        at = rng.randrange(len(pieces) + 1)
        start = rng.randrange(len(pieces) + 1)
        new = (
            [rng.choice(SPLINTERS)] if rng.random() < 0.6 else pieces[start : start + rng.choice((1, 1, 12))]
        )
        pieces[at : at + rng.choice((0, 1, 1, 1, 8))] = new
    return "".join(pieces)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files(tmp_path, name):
    rng, refused = random.Random(name), 0
    for _ in range(ROUNDS):
        path = write(tmp_path, name, damaged(SAMPLES[name], rng))
        try:
            result = read(path) if name in INVENTORIES else read_topology(path)
        except InputError as error:
            assert name in str(error)
            refused += 1
            continue
        if name not in INVENTORIES:
            assert all(result.nodes)
            assert all(0 <= (link.bps or 0) <= MAX_BPS for link in result.links)
            assert to_document(from_document(to_document(result))) == to_document(result)
    assert 0 < refused < ROUNDS


def test_jumbled_speeds():
    rng = random.Random(0)
    words = [*"0129.,-+x/ <eEGMk\u0663\u00b2", "10", "000", "OC", "STM", "bps", "bit/s", "base", "T1", " to "]
    for _ in range(20 * ROUNDS):
        text = "".join(rng.choices(words, k=rng.randint(1, 7)))
        for parse in (parse_speed, find_speed):
            with suppress(ValueError):
                assert 0 <= (parse(text).bps or 0) <= MAX_BPS
