"""Names for new boxes, in the operator's own style."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count

from netsensor.names import name_key
from netsensor.topology.equipment import Box
from netsensor.topology.model import Node

_PLAIN_PREFIX = "ips-"
_HARDWARE = {"ips", "ids", "ddos", "dos", "anti", "sensor", "box", "fw", "scrubber", "tms", "aed", "guard"}


class BoxNames:
    """After ips-07 comes ips-08, and after ips-bgo-02 on bgo-core1 comes ips-osl-01 on osl-core2."""

    def __init__(self, boxes: Sequence[Box], nodes: Mapping[str, Node]) -> None:
        self.nodes, self.used = nodes, {name_key(box.name) for box in boxes}
        matches = ((re.fullmatch(r"(.*?)(\d{1,9})", box.name), box.node) for box in boxes)
        self.numbered = sorted((match[1], match[2], node) for match, node in matches if match)
        self._last: dict[str, int] = {}

    def take(self, node: str) -> str:
        prefix = self._prefix(node)
        own = [digits for each, digits, _ in self.numbered if each == prefix]
        width = len(max(own or [digits for _, digits, _ in self.numbered] or ["00"], key=int))
        numbers = count(self._last.get(prefix, max(map(int, own), default=0)) + 1)
        self._last[prefix] = next(n for n in numbers if name_key(f"{prefix}{n:0{width}}") not in self.used)
        name = f"{prefix}{self._last[prefix]:0{width}}"
        self.used.add(name_key(name))
        return name

    def _prefix(self, node: str) -> str:
        if not self.numbered:
            return _PLAIN_PREFIX
        near = [each for each in self.numbered if self._place(each[2]) == self._place(node)]
        prefix = Counter(each[0] for each in near or self.numbered).most_common(1)[0][0]
        homes = [home for each, _, home in self.numbered if each == prefix]
        if len({self._place(home) for home in homes}) > 1 and not self._names_a_place(prefix, homes):
            return prefix
        home = next((home for _, _, home in near if home in homes), homes[0])
        swaps = dict(zip(self._words(home), self._words(node), strict=False))
        same_site = bool(near) and home in self.nodes and self.nodes[home].site is not None

        def translated(match: re.Match[str]) -> str:
            word = match[1].casefold()
            if word in _HARDWARE or (same_site and word not in swaps):
                return match[0]
            place = next(
                (each for each in sorted(swaps, key=len, reverse=True) if each and each in word), None
            )
            if place and swaps[place] and (word == place or word.replace(place, "") in _HARDWARE):
                new = word.replace(place, swaps[place])
                return (new.upper() if match[1].isupper() else new) + match[2]
            return ""  # a word that may well be a place

        return re.sub(r"([^\W_]+)([\W_]*)", translated, prefix) or _PLAIN_PREFIX

    def _names_a_place(self, prefix: str, homes: Sequence[str]) -> bool:
        """Where sites are unknown, any word beside the hardware's own may be one."""
        words = set(re.findall(r"[^\W_]+", prefix.casefold()))
        others = words - _HARDWARE
        if others and others != words and all(self._place(home) == home for home in homes):
            return True
        return any(part.startswith(word) for word in others for home in homes for part in self._words(home))

    def _place(self, node: str) -> str:
        return (self.nodes[node].site if node in self.nodes else None) or node

    def _words(self, node: str) -> list[str]:
        """Its site, then the parts of its name."""
        site = self.nodes[node].site if node in self.nodes else None
        words = [re.sub(r"[\W_]+", "", site or ""), *re.findall(r"[^\W_]+", node)]
        return [word.casefold() for word in words]
