"""The map as a Mermaid diagram, within the size that GitHub renders."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import networkx as nx

from netsensor.report.plain import one_line
from netsensor.report.review.map.sheet import Card, MapLink, MapScope, short_rate
from netsensor.units import count

# Mermaid refuses more than 500 links or 50,000 characters, and is slow well before that.
_MOST_LINKS, _MOST_CHARACTERS = 300, 45_000
_SHAPES = {"target": '[["{}"]]', "source": '{{{{"{}"}}}}', "risk": '(["{}"])', "external": '("{}")'}
_STYLES = {
    "source": "fill:#a40e26,color:#fff",
    "target": "fill:#24292f,color:#fff",
    "keep": "stroke:#0969da,stroke-width:3px",
    "spare": "stroke:#6e7781,stroke-width:3px",
    "recable": "stroke:#1b7c83,stroke-width:4px",
    "leave": "stroke:#9a6700,stroke-width:4px",
    "arrive": "stroke:#9a6700,stroke-width:4px",
    "remove": "stroke:#8250df,stroke-width:4px",
    "add": "stroke:#1a7f37,stroke-width:4px",
}
_LEGEND = (
    "Hexagons are sources, pills have a risk, and double boxes are targets. Every line is a direct link, "
    "with its speed; a red arrow is an attack that still gets through, with its rate."
)


def mermaid_map(scope: MapScope) -> tuple[str, str]:
    """The caption and the diagram, which is empty if not even the marked nodes fit."""
    cards, links = scope.overview.cards, scope.overview.links
    marked = {
        number
        for number, card in enumerate(cards)
        if _marks(card) or {"source", "target"} & {line.kind for line in card.lines}
    }
    ranked = sorted(
        links, key=lambda link: (-link.attack, -len(marked & {link.a, link.b}), -sum(link.speeds))
    )
    graph = nx.Graph([(link.a, link.b) for link in links])
    starts = [number for number in graph if cards[number].upstream]
    hops = {card: far for far, layer in enumerate(nx.bfs_layers(graph, starts)) for card in layer}
    for most in range(_MOST_LINKS, -1, -50):
        kept = ranked[:most]
        shown = marked.union(*((link.a, link.b) for link in kept)) if kept != ranked else range(len(cards))
        diagram = "\n".join(["graph LR", *_nodes(cards, sorted(shown)), *_links(kept, hops)])
        if len(diagram) <= _MOST_CHARACTERS:
            break
    else:
        return f"{scope.caption} That is too large for Mermaid: see the HTML report.", ""
    caption = f"{scope.caption} {_LEGEND}"
    if kept != ranked:
        caption += (
            f" To stay within Mermaid's limits, it leaves out {count(len(links) - len(kept), 'link')}, "
            f"the quietest, and {count(len(cards) - len(shown), 'unmarked node')}: see the HTML report."
        )
    return caption, diagram


def _marks(card: Card) -> list[str]:
    boxes = {line.kind for line in card.lines if line.kind not in _SHAPES}
    return [kind for kind in _STYLES if kind in boxes or kind == card.role]


def _nodes(cards: Sequence[Card], shown: Sequence[int]) -> Iterator[str]:
    sites, classes = defaultdict(list), defaultdict(list)
    for number in shown:
        card = cards[number]
        texts = (f"{line.kind} {line.text}" if line.kind in _SHAPES else line.text for line in card.lines)
        label = "<br>".join(map(_escaped, [card.name, *texts]))
        sites[card.site].append(f"n{number}" + _SHAPES.get(card.role, '["{}"]').format(label))
        for kind in _marks(card):
            classes[kind].append(f"n{number}")
    for number, (site, nodes) in enumerate(sites.items()):
        yield from (
            [f'subgraph s{number} ["{_escaped(site)}"]', *nodes, "end"] if site and nodes[1:] else nodes
        )
    for kind, style in _STYLES.items():
        if kind in classes:
            yield from (f"classDef {kind} {style}", f"class {','.join(classes[kind])} {kind}")


def _links(links: Sequence[MapLink], hops: Mapping[int, int]) -> Iterator[str]:
    """Those with an attack come first. The others lead away from the sources, so those stand left."""
    for link in links:
        turned = (link.backward, hops.get(link.a, 0)) > (link.forward, hops.get(link.b, 0))
        a, b = (link.b, link.a) if turned else (link.a, link.b)
        line = "---" if not link.attack else "<==>" if link.forward and link.backward else "==>"
        yield f'n{a} {line}|"{short_rate(link.attack) if link.attack else link.speed}"| n{b}'
    if attacked := sum(link.attack > 0 for link in links):
        yield f"linkStyle {','.join(map(str, range(attacked)))} stroke:#cf222e"


def _escaped(text: str) -> str:
    return re.sub(r"[^\w (),.-]|_", lambda match: f"#{ord(match[0])};", one_line(text))
