"""The boxes in service as the solver's sites: what each of them really closes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from netsensor.errors import did_you_mean
from netsensor.names import name_key
from netsensor.notes import Note, some
from netsensor.planning.inputs import Inputs
from netsensor.planning.numbering import UNBOUNDED, NumberedNetwork
from netsensor.policy.catalogue import ModelSpec
from netsensor.solver.problem import NONE, Catalogue, Problem, Product, Site
from netsensor.topology.equipment import Box
from netsensor.units import count, format_rate

Standing = Mapping[Site, Mapping[str, Site]]  # each sensor with its boxes, and what each of them closes


def product_of(spec: ModelSpec) -> Product:
    return Product(spec.price, spec.links, spec.max_speed, spec.room)


def sensors_of(sites: Mapping[str, Site], boxes_apart: bool) -> Standing:
    """Without a catalogue, the boxes on one node are one sensor."""
    if boxes_apart:
        return {site: {name: site} for name, site in sorted(sites.items(), key=lambda each: each[1])}
    at_node: dict[int, dict[str, Site]] = defaultdict(dict)
    for name, site in sites.items():
        at_node[site.node][name] = site
    sensors = {}
    for node, boxes in sorted(at_node.items()):
        edges = tuple(sorted({edge for site in boxes.values() for edge in site.edges}))
        whole = any(site.whole for site in boxes.values())
        sensors[Site(node) if whole else Site(node, False, edges)] = boxes
    return sensors


class Deployment:
    def __init__(self, inputs: Inputs, network: NumberedNetwork) -> None:
        self.network, self.models = network, inputs.files.policy.rules.catalogue or ()
        self.notes: list[Note] = []
        if (file := inputs.files.deployed_file) and not file.text.strip():
            self._warn(f"{file.path.name} is empty, so it lists no boxes. If that is right, delete it.")
        self.boxes, self.unlocated = self._locate(inputs.boxes)
        self.sites = {box.name: self._site(number, box) for number, box in enumerate(self.boxes)}
        self.sensors = sensors_of(self.sites, bool(self.models))

    def model_number(self, name: str | None) -> int:
        named = (at for at, spec in enumerate(self.models) if name_key(spec.model) == name_key(name or ""))
        return next(named, NONE)

    def rating(self, box: Box) -> int | None:
        """Its own figure wins: a licence may hold a box below its model's."""
        model = self.model_number(box.model)
        return (
            box.throughput_bps
            if box.throughput_bps is not None or model == NONE
            else self.models[model].throughput
        )

    def within(self, problem: Problem, keep: bool) -> Problem:
        """A box that must stay overrides the placement rules."""
        staying = [self.sites[box.name] for box in self.boxes if box.pinned or keep]
        problem = replace(problem, deployed={site: len(boxes) for site, boxes in self.sensors.items()})
        if self.models:
            pinned = frozenset(site.box for site in staying)
            products = tuple(map(product_of, self.models))
            return replace(problem, catalogue=Catalogue(products, pinned, pinned if keep else frozenset()))
        nodes = {site.node for site in staying}
        return replace(problem, allowed=problem.allowed | nodes, required=problem.required | nodes)

    def _site(self, number: int, box: Box) -> Site:
        node, cables = self.network.number[box.node], self.network.cables
        if box.ports is None and not self.models:
            return Site(node)
        edges, gone = (
            (tuple(cables.at(box.node)), []) if box.ports is None else cables.find(box.node, box.ports)
        )
        if gone:
            self._warn(
                f"{box.name} protects nothing on {some(gone)}: {box.node} has no such link now. "
                "Correct the box's `ports` if that is for good."
            )
        if not self.models:
            return Site(node, False, edges)
        model = self.model_number(box.model)
        if fault := self._misfit(box, model, [cables.at(box.node)[edge].bps or UNBOUNDED for edge in edges]):
            self.notes.append(Note("assumed", f"{box.name} on {box.node} counts for nothing today: {fault}"))
        elif model == NONE:
            self._warn(f"{box.name} can only stay as it is. {self._unknown_model(box)}")
        # A box that is rated below its model keeps its cables, or goes: no loading of the model holds for it.
        lesser = model != NONE and (self.rating(box) or 0) < self.models[model].throughput
        if lesser:
            self._warn(f"{box.name} can only stay as it is: its `throughput` is below its model's.")
        return Site(node, False, () if fault else edges, NONE if lesser else model, number)

    def _misfit(self, box: Box, model: int, speeds: list[int]) -> str:
        if model != NONE:
            spec = self.models[model]
            product = product_of(spec)._replace(room=int((self.rating(box) or 0) * spec.oversubscription))
        elif box.throughput_bps is not None:
            product = Product(0, len(speeds), UNBOUNDED, box.throughput_bps)
        else:
            return f"it has no rating. {self._unknown_model(box)}"
        if product.fits(speeds):
            return ""
        total = "unknown speed" if UNBOUNDED in speeds else f"{format_rate(sum(speeds))} in all"
        links = f"{count(len(speeds), 'link')} ({total})"
        if box.ports is None:
            return f"it does not fit all the node's {links}. List the `ports` that it is inline on."
        return f"its {links} are beyond its rating. Correct its `ports` or its model."

    def _unknown_model(self, box: Box) -> str:
        hint = did_you_mean(
            box.model or "", (spec.model for spec in self.models), "Give it a `model` from there."
        )
        return (
            f"The catalogue has no model '{box.model}'. {hint}"
            if box.model
            else "Give it a `model` from the catalogue."
        )

    def _locate(self, boxes: Iterable[Box]) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
        network, located, unlocated = self.network, [], []
        for box in sorted(boxes, key=lambda box: box.name):
            node = network.find(box.node)
            if node is not None and not network.topology.nodes[node].external:
                located.append(replace(box, node=node))
                if box.pinned and any(node in closed for closed in network.policy.barred.values()):
                    self._warn(f"{box.name} is pinned, so it stays on {node} against the placement rules.")
                continue
            unlocated.append(box)
            if node:
                why, remedy = "is external", "Add that device to the inventory, or correct the box's node."
            else:
                why = "is not in the topology"
                remedy = did_you_mean(box.node, network.number, "Correct its node, or the inventory.")
            self._warn(
                f"{box.name} is on '{box.node}', which {why}: it is left alone and protects nothing "
                f"here. {remedy}"
            )
        return tuple(located), tuple(unlocated)

    def _warn(self, message: str) -> None:
        self.notes.append(Note("warning", message))
