import pytest

from netsensor.topology.speeds import find_speed, parse_speed, speed_header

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
    assert parse_speed(text) == (bps, from_range)
    assert find_speed(f"Peering, {text} (leased)") == (bps, from_range)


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
        ("capacity", M),
        ("Speed (Gbps)", G),
        ("BANDWIDTH [Gbit/s]", G),
        ("bw_kbps", 1000),
        ("Link speed in Gb/s", G),
        ("capacity_bps", 1),
        ("Gbps", G),
    ],
)
def test_units_in_headers(header, unit):
    assert speed_header(header) == (False, unit)


@pytest.mark.parametrize("header", ["b", "Speed (MB/s)", "port", "link", "t", ""])
def test_other_headers(header):
    assert speed_header(header) is None
