"""Boxes of one model are alike, so none need travel to where another already stands."""

from collections.abc import Callable

from netsensor.solver.problem import NONE, Problem, Sensors, Site


def with_nearest_boxes(problem: Problem, sensors: Sensors) -> Sensors:
    """The same models on the same links. A search that was cut short may have two boxes swap places."""
    if problem.catalogue is None:
        return sensors
    pinned = problem.catalogue.pinned
    settled = {site for site in sensors if site.model == NONE or site.box in pinned}
    free = [site for site in problem.owned.values() if site.model != NONE and site.box not in pinned]
    waiting = sorted(sensors - settled)
    nearest_first: tuple[Callable[[Site], object], ...] = (
        lambda site: (site.model, site.node, site.edges),
        lambda site: (site.model, site.node),
        lambda site: site.model,
    )
    for place in nearest_first:
        for site in list(waiting):
            if box := next((each for each in free if place(each) == place(site)), None):
                free.remove(box)
                waiting.remove(site)
                settled.add(site._replace(box=box.box))
    return frozenset({*settled, *(site._replace(box=NONE) for site in waiting)})
