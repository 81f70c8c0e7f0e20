"""Links of node-link data that name their ends by position in the node list, as networkx 1 and D3 do."""

from collections.abc import Sequence

from netsensor.notes import Note, NoteKind

Ends = tuple[str, str]


def by_id(ends: list[Ends], ids: Sequence[str], name: str) -> tuple[list[Ends], list[Note]]:
    """The ends as ids. `name` is the file's."""
    at = {str(position): key for position, key in enumerate(ids)}
    used = {end for pair in ends for end in pair}
    if not used <= at.keys() or all(at[end] == end for end in used):
        return ends, []
    if not used <= set(ids):
        message = f"{name}: the ends of its links were read as positions in the list of nodes, from 0."
        kind: NoteKind = "info" if used.isdisjoint(ids) else "assumed"
        return [(at[a], at[b]) for a, b in ends], [Note(kind, message)]
    # Both readings are possible. networkx writes edges in the order of the nodes, whichever it means.
    position = {key: int(number) for number, key in at.items()}
    as_ids, as_positions = [position[a] for a, _ in ends], [int(a) for a, _ in ends]
    if at.keys() == position.keys() and (as_ids == sorted(as_ids) or as_positions != sorted(as_positions)):
        return ends, []
    message = (
        f"{name}: the ends of its links were read as ids, but may be positions in the list of nodes. "
        "If they are ids, rename 'links' to 'edges'."
    )
    return ends, [Note("warning", message)]
