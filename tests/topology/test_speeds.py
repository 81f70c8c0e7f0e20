import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from netsensor.topology.document import from_document
from netsensor.topology.speeds import Doubt, find_speed, parse_speed, speed_header
from tests.files.samples import said

M, G = 10**6, 10**9


@pytest.mark.parametrize(
    ("text", "bps", "from_range"),
    [
        ("OC192/STM64", 9_953_280_000, False),
        ("OC-48c", 2_488_320_000, False),
        ("OC-3/12/48", 2_488_320_000, True),
        ("STM-1", 155_520_000, False),
        ("OC3 and below/STM1", 155_520_000, True),
        ("2x10Gb/s", 20 * G, False),
        ("4 x 100GE", 400 * G, False),
        ("10G x 2", 20 * G, False),
        ("2xSTM-16", 4_976_640_000, False),
        ("100G + 2x10G", 120 * G, False),
        ("1-2.5 Gb/s", 2500 * M, True),
        ("1/10G", 10 * G, True),
        ("155 Mbps - 1 Gbps", G, True),
        ("<10 Gbps", 10 * G, True),
        ("10GbE", 10 * G, False),
        ("10 Gigabit Ethernet", 10 * G, False),
        ("100GBASE-LR4", 100 * G, False),
        ("1000BASE-T", G, False),
        ("GigE", G, False),
        ("DS-3", 44_736_000, False),
    ],
)
def test_speeds_in_words(text, bps, from_range):
    assert parse_speed(text) == (bps, Doubt.RANGE if from_range else None)
    assert find_speed(f"Peering, {text} (leased)") == (bps, Doubt.RANGE if from_range else None)


@pytest.mark.parametrize(
    "label", ["Dark Blue", "", "ge-0/0/1", "Route 66", "fe-0/1", "Lit Fibre", ">10 Gbps", "N x 10G"]
)
def test_labels_without_a_speed(label):
    assert find_speed(label).bps is None


@pytest.mark.parametrize("text", ["-10G", "10G maybe", "Nx10G", "ten", "10G 20G", "2x10 GB/s"])
def test_a_speed_field_holds_nothing_else(text):
    with pytest.raises(ValueError, match="Write"):
        parse_speed(text)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("capacity", None),
        ("Speed (Gbps)", G),
        ("BANDWIDTH [Gbit/s]", G),
        ("bw_kbps", 1000),
        ("Link speed in Gb/s", G),
        ("capacity_bps", 1),
        ("Gbps", G),
    ],
)
def test_units_in_headers(header, unit):
    assert speed_header(header)[:2] == (False, unit)


@pytest.mark.parametrize("header", ["b", "Speed (MB/s)", "port", "link", "t", ""])
def test_other_headers(header):
    assert speed_header(header) is None


@pytest.mark.parametrize(
    ("label", "bps", "doubt"),
    [
        ("9 953 Mbit/s", 9953 * M, None),
        ("1\u2019250 Mbps", 1250 * M, None),
        ("Forty Gigabit Ethernet", 40 * G, None),
        ("TwentyFiveGigE", 25 * G, None),
        ("four hundred gig", 400 * G, None),
        ("two 40G links", 80 * G, None),
        ("LAG 2*40G", 80 * G, None),
        ("10GBASE-LRx2", 20 * G, None),
        ("STM-1 (155 Mbps)", 155_520_000, None),
        ("20G (2x10G)", 20 * G, None),
        ("Gi0/1 100M, VLAN 200, MTU 9k, 80 km, 5 ms", 100 * M, None),
        ("triple 40G", 120 * G, Doubt.COUNTED),
        ("40G [3x]", 120 * G, Doubt.COUNTED),
        ("40G, members: 3", 120 * G, Doubt.COUNTED),
        ("8-port 1G bundle", 8 * G, Doubt.COUNTED),
        ("40G & 10G", 50 * G, Doubt.SUMMED),
        ("40G,40G", 80 * G, Doubt.SUMMED),
        (">1G <10G", 10 * G, Doubt.RANGE),
        ("40G per lambda", 40 * G, Doubt.MAY_MULTIPLY),
        ("40G + backup", 40 * G, Doubt.MAY_MULTIPLY),
        ("40G (3)", 40 * G, Doubt.MAY_MULTIPLY),
        ("40G doppelt", 40 * G, Doubt.ODD_WORDS),
        ("40 GB/s", 40 * G, Doubt.ODD_WORDS),
        ("1G or higher", None, Doubt.LOWER_LIMIT),
        ("\u22651G", None, Doubt.LOWER_LIMIT),
        ("jumbo frames 9k", None, None),
        ("12 ms", None, None),
    ],
)
def test_words_beside_a_speed(label, bps, doubt):
    assert find_speed(label) == (bps, doubt)


LABELS = {"10G": 10 * G, "100 Mbps": 100 * M, "2.5 Gb/s": 2500 * M, "2 488 Mbit/s": 2488 * M, "GigE": G}
LABELS |= {"4x25GE": 100 * G, "OC-48": 2_488_320_000, "Hundred GigE": 100 * G, "40GBASE-LR4": 40 * G}
PLAIN = ["{} peering", "backup {}", "{} (leased)", "et-0/0/1 {}", "{}, MTU 9k", "{} 40 km", "AS64500: {}"]
TIMES = [
    "{n}x {}",
    "{} x{n}",
    "{} ({n}x)",
    "{n} \u00d7 {}",
    "{} ({n} links)",
    "{n}-port {} LAG",
    "{} qty {n}",
]
TIMES += [
    "{word} {} circuits",
    "{}, {word} of them",
    "bundle of {n}, {} each",
    "{} /{n}",
    "{n} St\u00fcck {}",
]
TIMES += ["{} {n}-fach", "{} times {n}", "{} on {n} lambdas", "{} [{n}]", "{n} @ {}", "{} N={n}"]
DOUBLES = ["dual {}", "{} twice", "a pair of {}", "{} redundant", "{} doble", "{} 1+1", "{} and its twin"]
MORE = ["{} and more", "at least {}", "{}+", "> {}", "several {}", "n x {}", "{} minimum", "{} burstable"]
JOINTS = [" + ", ", ", " and ", " & ", "; ", " plus ", " with ", " und ", "\n"]


@st.composite
def labels_with_meanings(draw):
    """A valid label with words added, and the least that it then means."""
    label, meaning = draw(st.sampled_from(sorted(LABELS.items())))
    kind = draw(st.sampled_from(["plain", "times", "double", "more", "sum", "any word"]))
    if kind == "times":
        n, word = draw(st.sampled_from([(2, "two"), (3, "three"), (8, "eight"), (14, "fourteen")]))
        label, meaning = draw(st.sampled_from(TIMES)).format(label, n=n, word=word), meaning * n
    elif kind in ("double", "more"):
        label, meaning = (
            draw(st.sampled_from(DOUBLES if kind == "double" else MORE)).format(label),
            meaning * 2,
        )
    elif kind == "sum":
        other, more = draw(st.sampled_from(sorted(LABELS.items())))
        label, meaning = label + draw(st.sampled_from(JOINTS)) + other, meaning + more
    elif kind == "any word":  # which, for all that netsensor knows, doubles it
        label, meaning = f"{label} {draw(st.text('qzjwy', min_size=3, max_size=6))}", meaning * 2
    for form in draw(st.lists(st.sampled_from(PLAIN), max_size=2)):
        label = form.format(label)
    return draw(st.sampled_from([str, str.upper]))(label), meaning


@settings(max_examples=500)
@given(labels_with_meanings())
def test_no_label_is_silently_read_below_its_meaning(case):
    label, meaning = case
    topology = from_document({"nodes": [], "edges": [{"source": "x", "target": "y", "label": label}]})
    [link] = topology.links
    assert link.bps is None or link.bps >= meaning or said(topology, "assumed")


@pytest.mark.parametrize("form", PLAIN)
def test_harmless_words_raise_no_doubt(form):
    assert {label: find_speed(form.format(label)) for label in LABELS} == {
        label: (bps, None) for label, bps in LABELS.items()
    }
