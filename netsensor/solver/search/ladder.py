"""Once the worst flow is settled, what is left lowers the second-worst, then the third, and so on."""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from netsensor.solver.problem import Sensors
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.greedy import added_weight, defend
from netsensor.solver.subproblem import Subproblem, weigh

PROBES = 4  # no probe gets more than one part in this many of the work


@dataclass
class LadderSearch:
    engine: Engine
    subproblem: Subproblem
    most: int  # the weight allowed

    def lower(self, sensors: Sensors, work: float) -> Sensors:
        """Exact if `work` is enough. Whatever the work, no weight is left over that one target could use."""
        oracle, deadline = self.engine.oracle, self.engine.deadline
        sensors, floors = self.spread(sensors), sorted(oracle.floors, reverse=True)
        ladder, until, settled, stride = oracle.ladder(sensors), deadline.work + work, 0, 0
        while settled < len(ladder) and deadline.work < until:
            rung = ladder[settled]
            last = settled + ladder[settled:].count(rung) - 1  # of equals, the last is the easiest to lower
            if last and rung > floors[last]:
                limit = rung - 1 - min(stride, (rung - floors[last]) // 2)
                probe = self.subproblem.on_ladder([*ladder[:last], *[limit] * (len(ladder) - last)])
                found = self.engine.decide(probe, self.most, sensors, work / PROBES).sensors
                if found is not None:
                    sensors = self.spread(found)
                    ladder = oracle.ladder(sensors)
                    stride = 2 * (rung - ladder[last]) if last == settled else 0
                    continue
                if stride:
                    stride = 0
                    continue
            settled = last + 1
        return sensors

    def spread(self, sensors: Sensors) -> Sensors:
        """Greedily: lower the worst target that can still be lowered, the cheapest first among equals."""
        oracle, subproblem = self.engine.oracle, self.subproblem
        closure, left = oracle.closure(sensors), self.most - weigh(subproblem.weight, sensors)
        waiting = [(-oracle.value(target, closure), 0, target) for target in oracle.flows.targets if left]
        heapify(waiting)
        while waiting and left:
            flow, known_cost, target = heappop(waiting)
            if (now := oracle.value(target, closure)) <= oracle.floors[target]:
                continue
            if now < -flow:
                heappush(waiting, (-now, 0, target))
                continue
            before = set(closure.sensors)
            steps = defend(oracle, subproblem.under(now - 1), closure, target, {})
            cost = sum(added_weight(subproblem, step) for step in steps or ())
            fits = steps is not None and cost <= left and subproblem.within_caps(closure.sensors)
            if fits and cost <= max(known_cost, 1):
                left -= cost
                heappush(waiting, (-oracle.value(target, closure), 0, target))
            else:
                closure = oracle.closure(before)
                if fits:
                    heappush(waiting, (flow, cost, target))
        return frozenset(closure.sensors)
