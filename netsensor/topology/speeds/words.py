"""What the words around a speed do to it. A word that is not known to be harmless raises a doubt.

The patterns are compiled when first used, which a file of plain speeds never pays for.
"""

import re
from math import prod

from netsensor.files.cells import word_set
from netsensor.topology.speeds.speed import Doubt

_MEMBERS = "link|port|member|circuit|line|lambda|wave|wavelength|channel|cable|uplink|interface|lane|leg|way"
_TIMES = {"dual": 2, "double": 2, "doubled": 2, "twin": 2, "twice": 2, "pair": 2, "triple": 3, "quad": 4}
_COUNT = rf"""(?x)
    (?<![\w./:\#])(?<!\w-)(?:
      (?P<before>[1-9]\d{{0,2}})
      (?:\ ?x|\ times|\ off|-(?:{_MEMBERS})
        |(?:\ @|\ parallel)?\ ?(?:{_MEMBERS})s|\ (?:member|port)(?=\ [@lb]))
    | (?:x\ ?|times\ |(?:qty|quantity|count|(?:{_MEMBERS})s(?=\ ?[:=]))[ .:=]*|(?:lag|bundle)\ of\ )
      (?P<after>[1-9]\d{{0,2}})(?![.,/]\d)
    | (?P<word>(?:{"|".join(_TIMES)})(?![ -](?:home|stack|rate|fib|tag))|pair\ of)
    )(?!\w)"""
UPPER_LIMIT = re.compile(
    r"(?:<=?|\b(?:below|under|less than|up to)) ?(?=@)|(?<=@) (?:and|or) (?:below|less)\b"
)
_LOWER_LIMIT = rf"""(?x)
    (?<![-<=])>=?\ ?@
    | \b(?:over|above|beyond|exceed\w*|min|minimum|least|(?:more|greater|faster)\ than)[ .:]*@
    | \bfrom\ @(?!\ ?(?:to|-)) | @\ ?(?:\+\)?$|<$) | @\+\ (?!@)
    | @\ \(?(?:and|or|&)\ (?:more|above|higher|up|upwards?|over|greater|faster|better)\b
    | @\ \(?(?:min|minimum|at\ least)\b
    | \b(?:multiple|multi|several|many|n\ ?x)[ -]?(?:x\ ?)?(?:@|(?:{_MEMBERS})s\b) | @\ ?x\ ?n\b"""
_NAMES_AND_MEASURES = r"""(?x)
    (?<![\w.,/-])(?:
      [a-z-]{1,26}\d{1,3}(?:/\d{1,3}){1,4}(?:[:.]\d{1,4})?  # a port
    | (?:eth|ethernet|e|en[a-z]|swp|gi|ge|te|xe|et|port|as|vlan|cid|id|ipv|l|cat|om|os|q?sfp)-?\d+
    | (?:as|vlan|area|id|cid|no|metric|cost|mtu|layer|level|tier|port|link|circuit|since)[ .:=\#]*\d[\d.]*
    | \#\d+ | (?:19|20)\d\d(?:-\d\d){0,2} | \d+(?:\.\d+){3}(?:/\d+)?
    | \d[\d.,]*\ ?(?:km|mi|miles|nm) | \d\d?(?:\.\d)?\ metres
    | (?:full|half)[ -]duplex | (?:single|multi)[ -]?mode
    )(?![\w/]|-\d|[.,]\d)"""
_HARMLESS = word_set(
    """a an the of to at in on via by for is s access active aoc atm backbone backhaul backup bandwidth bw
    cable capacity circuit copper core customer cwdm dac dark dedicated down duplex dwdm edge er
    ethernet external fiber fibre frames future internal internet ip isis ix ixp jumbo lambda lan leased
    line link lit local lr lr4 main managed metro microwave mmf mpls new old optic optical ospf over
    peer peering phy planned pni port pos primary private provider qsfp radio rate satellite sdh
    secondary service sfp single smf sonet speed sr sr4 standby submarine total transit transport up
    uplink upstream wan wave wavelength wdm wireless xfp zr"""
)
_MAY_MULTIPLY = rf"""(?x)
    \b(?:\d+|x|(?:{_MEMBERS})s|{"|".join(_TIMES)}|pairs|m?lag|lacp|ecmp|each|per|both|plus|with|extra|more
    |multiple|several|many|parallel|redundant|(?:bundl|bond|aggregat|trunk|burst|commit|upgrad|addition)\w*
    |(?:port|ether)-?channel\d*|(?:ae|po|be|lag)-?\d+|\d+[a-z]\w*)\b
    |(?:active|primary|main)\W+(?:active|backup|secondary|standby)|\+|@\ ?/\ ?(?!s\b|sec\b)[a-z]"""
_BUNDLE = r"\b(?:m?lag|lacp|bundled?|bond(?:ed)?|ecmp|(?:port|ether)-?channel|links(?! \d))\b"
_WORD = r"\w+|<?[-=]+>|[^\w\s@()\[\],;:./'\"|~=-]"


def is_lower_limit(rest: str) -> bool:
    """`rest` has a mark in place of each speed. In `>1G <10G`, there is an upper limit too."""
    rest = re.sub(r"\bnot? less than|\bnot (?:below|under)", "least", rest)
    return bool(re.search(_LOWER_LIMIT, rest)) and not (rest.count("@") == 2 and UPPER_LIMIT.search(rest))


def take_count(rest: str) -> tuple[int, str]:
    """How many members the words speak of, as in `dual`, `(2x)` and `4-port`; and the other words."""
    counts = {
        int(match["before"] or match["after"] or _TIMES[match["word"].split()[0]])
        for match in re.finditer(_COUNT, rest)
    }
    return prod(counts), re.sub(_COUNT, " ", rest)


def doubt_about(rest: str, counted: bool) -> Doubt | None:
    """Where the members are `counted`, as in `2x10G`, it is no news that they form a bundle."""
    rest = re.sub(_NAMES_AND_MEASURES, " ", re.sub(_BUNDLE, " ", rest) if counted else rest)
    if re.search(_MAY_MULTIPLY, rest):
        return Doubt.MAY_MULTIPLY
    odd = (
        word for word in re.findall(_WORD, rest) if word not in _HARMLESS and not word.endswith(("->", "=>"))
    )
    return Doubt.ODD_WORDS if any(odd) else None
