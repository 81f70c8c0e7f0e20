from datetime import timedelta
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from netsensor import units

M, G = 10**6, 10**9


@pytest.mark.parametrize(
    ("text", "bps"),
    [
        *((text, 10 * G) for text in ("10G", "10 Gbps", "10gb/s", "10 Gbit/s", "10000", "1e4", "1.0E+04")),
        *((text, 10 * G) for text in ("10,000", "10 000", "10\u202f000", "10'000", "10.000,00", "10,000.00")),
        *((text, 2500 * M) for text in ("2.5G", "2,5 G", "2.500 Gbps", "2.500.000 kbit/s")),
        ("1.544", 1_544_000),
        ("0,5", M // 2),
        ("0.0000001", 1),
        ("0", 0),
    ],
)
def test_rates(text, bps):
    assert units.parse_rate(text) == bps


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "not a rate")
            for text in ("", "NaN", "inf", ".inf", "fast", "1,2,3", "10 20", "000", "9" * 5000)
        ),
        ("-10G", "negative"),
        ("1e400", "above"),
        ("10000000000", "Check its unit"),
        ("10 GB/s", "bytes"),
        ("10.000", "can mean 10000 or 10"),
        ("2,488 Gbps", "can mean 2488 or 2.488"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_rates(text, cause):
    with pytest.raises(ValueError, match=cause):
        units.parse_rate(text)


def test_a_known_decimal_mark_settles_what_reads_two_ways():
    assert units.parse_rate("10.000", decimal=",") == 10 * G
    assert units.parse_rate("10.000", decimal=".") == 10 * M


@given(st.integers(0, units.MAX_BPS))
def test_rates_survive_json_and_never_print_smaller(bps):
    assert units.parse_rate(str(units.to_mbps(bps)), decimal=".") == bps
    assert bps <= units.parse_rate(units.format_rate(bps)) <= bps * 1.001 + 1


@pytest.mark.parametrize("text", ["0.8", "0,8", ".8", "80%", " 80 % ", "80,0%"])
def test_shares(text):
    assert units.parse_share(text) == Fraction(4, 5)


@pytest.mark.parametrize(
    ("text", "hint"), [("80", "Did you mean 80%"), ("120%", "outside"), ("nan", "not a share")]
)
def test_bad_shares_get_a_hint(text, hint):
    with pytest.raises(ValueError, match=hint):
        units.parse_share(text)


def test_a_share_never_prints_higher():
    assert units.format_share(Fraction(99999, 100000)) == "99.9%"


def test_durations():
    assert units.parse_duration("36h") == units.parse_duration("1,5 d") == timedelta(hours=36)
    assert units.format_duration(timedelta(hours=36)) == "36 hours"
    with pytest.raises(ValueError, match="not a duration"):
        units.parse_duration("-1d")
