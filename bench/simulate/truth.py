"""Apply the definitions of docs/measures.md to SUMO's exact places and speeds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from statistics import mean

from .scenarios import AMBER_S, BIN_S, CLASSES, EMP, SIZE, STEP_S, TRAP_M, Scenario
from .traffic import Traffic, Vehicle

STANDING, MOVING_AGAIN = 5 / 3.6, 10 / 3.6  # m/s
GAP_M, START_UP_S, LULL_S, SHORTEST_DISCHARGE_S = 10, 5, 6, 3

Row = dict[str, float | str]


class Truth:
    """The right answers for one simulated approach."""

    def __init__(self, scenario: Scenario, traffic: Traffic) -> None:
        self.scenario, self.time_loss = scenario, traffic.time_loss
        self.steps = [[v for v in step if v.route != "cross" and v.y < scenario.zone] for step in traffic.steps]
        self.vehicles = {v.name: v for step in self.steps for v in step}
        self.entered, self.crossed = self.passing(TRAP_M), self.passing(0)
        self.stood: dict[str, list[float]] = defaultdict(list)
        self.stops: Counter[str] = Counter()
        halted = set()
        for i, step in enumerate(self.steps):
            for v in step:
                if v.y >= 0 and v.speed < STANDING:
                    self.stood[v.name].append(i * STEP_S)
                    self.stops[v.name] += v.name not in halted
                    halted.add(v.name)
                elif v.speed > MOVING_AGAIN:
                    halted.discard(v.name)

    def passing(self, y: float) -> dict[str, float]:
        """Return when each vehicle's front first passed y."""
        times: dict[str, float] = {}
        last: dict[str, float] = {}
        for i, step in enumerate(self.steps):
            for v in step:
                if last.get(v.name, v.y) > y >= v.y:
                    times.setdefault(v.name, (i - (y - v.y) / (last[v.name] - v.y)) * STEP_S)
                last[v.name] = v.y
        return times

    def smp(self, names: Iterable[str]) -> float:
        """Return the vehicles' worth in passenger car units."""
        return sum(EMP[self.vehicles[name].kind] for name in names)

    def travel_times(self) -> list[tuple[tuple[int, str], list[float]]]:
        """Return the seconds spent in the trap, by bin and class."""
        times = defaultdict(list)
        for name, time in self.crossed.items():
            times[int(time // BIN_S), self.vehicles[name].kind].append(time - self.entered[name])
        return sorted(times.items())

    def counts(self) -> list[Row]:
        """Return the stop line's counts."""
        return [{"bin": index, "class": kind, "count": len(times)} for (index, kind), times in self.travel_times()]

    def speeds(self) -> list[Row]:
        """Return the trap's space-mean speeds."""
        return [{"bin": index, "class": kind, "space_mean_kmh": 3.6 * TRAP_M / mean(times)} for (index, kind), times in self.travel_times()]

    def movements(self) -> list[Row]:
        """Return the count of each movement."""
        counts = Counter(self.vehicles[name].route for name in self.crossed)
        return [{"turn": turn, "count": count} for turn, count in sorted(counts.items())]

    def queues(self) -> list[Row]:
        """Return one row for each cycle."""
        return [self.cycle(*times) for times in self.scenario.cycles()]

    def cycle(self, start: int, green: int, end: int) -> Row:
        """Return one cycle's queue by every definition, and its discharge."""
        amber = end - AMBER_S  # those that first stop at the amber head the next queue
        stopped = [name for name, times in self.stood.items() if times[0] < amber and times[-1] >= start]
        left_over = [name for name in stopped if self.crossed.get(name, end) >= end]
        cleared: float = green + START_UP_S
        for time in sorted(self.crossed.get(name, end) for name in stopped):
            if cleared < time < min(end, cleared + LULL_S):
                cleared = min(time, amber)
        seconds = cleared - green - START_UP_S
        if seconds < SHORTEST_DISCHARGE_S:
            seconds = 0
        discharged = [name for name, time in self.crossed.items() if seconds and green + START_UP_S < time <= cleared]
        standing = queue(self.steps[round(green / STEP_S) - 1])[1]
        until_amber = self.steps[round(start / STEP_S) : round(amber / STEP_S)]
        return {
            "green_start_s": green,
            "green_s": amber - green,
            "max_length_m": max(queue(step)[0] for step in until_amber),
            **{kind: standing[kind] for kind in CLASSES},
            "stopped_smp": self.smp(stopped),
            "leftover_smp": self.smp(left_over),
            "discharged_smp": self.smp(discharged),
            "discharge_s": seconds,
        }

    def overall(self) -> list[Row]:
        """Return the means over all vehicles; density is in the trap."""
        in_trap = mean(sum(0 <= v.y < TRAP_M for v in step) for step in self.steps)
        stops = mean(self.stops[name] for name in self.crossed)
        return [{"delay_s": self.time_loss, "stops": stops, "density_veh_km": 1000 * in_trap / TRAP_M}]


def queue(vehicles: list[Vehicle]) -> tuple[float, Counter[str]]:
    """Return the metres to the rear of the last standing vehicle in the chain, and the standing vehicles."""
    length = reach = 0.0
    standing: Counter[str] = Counter()
    for v in sorted((v for v in vehicles if v.y >= 0), key=lambda v: v.y):
        if v.y > reach + GAP_M:
            break
        rear = v.y + SIZE[v.kind][0]
        reach = max(reach, rear)
        if v.speed < STANDING:
            length = max(length, rear)
            standing[v.kind] += 1
    return length, standing
