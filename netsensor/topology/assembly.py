"""The last step of every reader: limits, one spelling a node, and notes on what was left out."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits
from netsensor.names import name_key
from netsensor.notes import Note, NoteKind, some
from netsensor.topology.metrics import check_zeros
from netsensor.topology.model import Link, Node, Topology
from netsensor.topology.speeds.speed import Doubt, Speed
from netsensor.units import count


def note_on(kind: NoteKind, links: Sequence[Link], what: str, remedy: str = "") -> list[Note]:
    """One note for all of `links`, or none if there are none."""
    if not links:
        return []
    first = min(links, key=lambda link: link.label)
    example = f"{first.label} ({first.origin})" if first.origin else first.label
    such_as = ", such as" if len(links) > 1 else ":"
    return [Note(kind, f"{count(len(links), 'link')} {what}{such_as} {example}. {remedy}".strip())]


def notes_on_doubts(links: Sequence[Link], *directions: Sequence[Speed | None]) -> list[Note]:
    """Each of the `directions` has a speed for each link."""
    doubted: dict[Doubt, dict[int, Link]] = defaultdict(dict)
    for speeds in directions:
        for index, speed in enumerate(speeds):
            if speed and speed.doubt:
                doubted[speed.doubt][index] = links[index]
    return [
        note
        for doubt, found in doubted.items()
        for note in note_on("assumed", [*found.values()], *doubt.value)
    ]


def assemble(
    nodes: Sequence[Node],
    links: Sequence[Link],
    notes: Iterable[Note],
    path: Path | None,
    routing_notes: Iterable[Note] = (),
    *,
    unified: bool = False,
) -> Topology:
    """A reader that compares links has `unified` the spellings itself."""
    limits.LINKS.check(len(links), path)
    links, spelling_notes = (links, []) if unified else unify_spellings(nodes, links)
    links, zero_notes = check_zeros(links)
    loops = [link for link in links if link.a == link.b]
    idle = [link for link in links if link.bps == 0 and link.reverse_bps == 0]
    all_notes = (
        *notes,
        *spelling_notes,
        *note_on("info", loops, "from a node to itself left out"),
        *note_on(
            "warning", idle, "with a capacity of 0", "No attack crosses it; leave an unknown speed empty."
        ),
    )
    topology = Topology.of(nodes, links, dict.fromkeys(all_notes))
    if not topology.nodes:
        raise InputError(
            "there are no nodes or links here", remedy="Add the links of the network.", file=path
        )
    limits.NODES.check(len(topology.nodes), path)
    limits.NAME_CHARACTERS.check(max(map(len, topology.nodes)), path)
    return replace(topology, routing_notes=(*routing_notes, *zero_notes))


def unify_spellings(nodes: Sequence[Node], links: Sequence[Link]) -> tuple[Sequence[Link], list[Note]]:
    """Give link ends that differ only in case or spacing one spelling: the declared, else the commonest."""
    declared = {node.name for node in nodes}
    ends = [link.a for link in links] + [link.b for link in links]
    every = declared.union(ends)
    if len(set(map(name_key, every))) == len(every):
        return links, []
    uses = Counter(ends)
    spellings = defaultdict(list)
    for name in every:
        spellings[name_key(name)].append(name)
    renamed: dict[str, str] = {}
    apart = []
    twins = [names for names in spellings.values() if len(names) > 1]
    # A link between two spellings shows that they are two nodes.
    group = {name: number for number, names in enumerate(twins) for name in names}
    between = (link for link in links if link.a != link.b and group.get(link.a, -1) == group.get(link.b))
    declared.update(end for link in between for end in (link.a, link.b))
    for names in twins:
        names.sort(key=lambda name: (name not in declared, -uses[name], name))
        renamed |= {name: names[0] for name in names[1:] if name not in declared}
        apart += [(name, names[0]) for name in names[1:] if name in declared]
    if renamed:
        links = [
            replace(link, a=renamed.get(link.a, link.a), b=renamed.get(link.b, link.b)) for link in links
        ]
    return links, [
        *_spelling_note(list(renamed.items()), "were read as one node", "as", "two nodes, rename one"),
        *_spelling_note(apart, "were kept as separate nodes", "and", "one node, use one spelling"),
    ]


def _spelling_note(pairs: list[tuple[str, str]], fate: str, joint: str, remedy: str) -> list[Note]:
    if not pairs:
        return []
    shown = some([f"'{one}' {joint} '{other}'" for one, other in sorted(pairs)])
    message = f"Names that differ only in case or spacing {fate}: {shown}. If they are {remedy}."
    return [Note("warning", message)]
