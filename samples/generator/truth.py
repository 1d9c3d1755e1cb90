"""What really happened in the simulation, by the definitions that cacah measures with."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from statistics import mean

from .fleet import CLASSES, models
from .traffic import AMBER_S, ARMS, CORNER_M, STEP_S, TURNS, Junction, Pose, Trip

TRAP_M = 45.0
_BIN_S, _SHEET_BIN_S = 900, 300
_STANDING_MS, _QUEUE_GAP_M = 5 / 3.6, 10.0

Row = list[str | int]


class Truth:
    """Times run from the step `first`, which starts a cycle; the steps before it only fill the roads."""

    def __init__(self, junction: Junction, trips: list[Trip], steps: list[list[Pose]], first: int) -> None:
        self._junction, self._trips, self._steps = junction, trips, steps[first:]
        self._models = [models()[trip.model] for trip in trips]
        self._seconds = round(len(self._steps) * STEP_S)
        self._entered = self._passing_times(steps, first, TRAP_M)
        self._crossed = {trip: time for trip, time in self._passing_times(steps, first, 0).items() if time >= 0}

    def write(self, folder: Path, start: datetime) -> None:
        """Write the north arm's truth, and the other arms' traffic as a count sheet."""
        _write(folder / "truth/movements.csv", ["bin", "turn", *CLASSES], self._movements())
        _write(folder / "truth/speeds.csv", ["bin", "class", "n", "space_mean_kmh"], self._speeds())
        _write(folder / "truth/queues.csv", ["green_start_s", "max_length_m", *CLASSES], self._queues())
        _write(folder / "other-arms.csv", ["date", "start", "end", "approach", "movement", *CLASSES], self._sheet(start))

    def _to_stop_line(self, pose: Pose) -> float:
        j = self._junction
        return {
            "north": pose.y - j.stop_y,
            "south": -pose.y - j.stop_y,
            "east": pose.x - j.east_kerb - CORNER_M,
            "west": j.west_kerb - CORNER_M - pose.x,
        }[self._trips[pose.trip].arm]

    def _passing_times(self, steps: list[list[Pose]], first: int, before_line_m: float) -> dict[int, float]:
        """Return when each trip's front passed a mark."""
        times: dict[int, float] = {}
        last: dict[int, float] = {}
        for step, poses in enumerate(steps, -first):
            for pose in poses:
                to_go = self._to_stop_line(pose) - before_line_m
                if last.get(pose.trip, 0) > 0 >= to_go:
                    times[pose.trip] = (step + to_go / (last[pose.trip] - to_go)) * STEP_S
                last[pose.trip] = to_go
        return times

    def _tally(self, arm: str, turn: str, start_s: int, seconds: int) -> list[int]:
        tally = Counter(
            self._models[trip].vehicle_class
            for trip, time in self._crossed.items()
            if (self._trips[trip].arm, self._trips[trip].turn) == (arm, turn) and start_s <= time < start_s + seconds
        )
        return [tally[name] for name in CLASSES]

    def _movements(self) -> Iterator[Row]:
        for start_s in range(0, self._seconds, _BIN_S):
            for turn in TURNS:
                yield [start_s // _BIN_S, turn, *self._tally("north", turn, start_s, _BIN_S)]

    def _sheet(self, start: datetime) -> Iterator[Row]:
        for start_s in range(0, self._seconds, _SHEET_BIN_S):
            begin, end = (start + timedelta(seconds=s) for s in (start_s, start_s + _SHEET_BIN_S))
            for arm in [arm for arm in ARMS if arm != "north"]:
                for turn in TURNS:
                    yield [f"{begin:%F}", f"{begin:%R}", f"{end:%R}", arm, turn, *self._tally(arm, turn, start_s, _SHEET_BIN_S)]

    def _speeds(self) -> Iterator[Row]:
        travel = defaultdict(list)
        for trip, time in self._crossed.items():
            if self._trips[trip].arm == "north":
                for name in (self._models[trip].vehicle_class, "all"):
                    travel[int(time // _BIN_S), name].append(time - self._entered[trip])
        for (index, name), seconds in sorted(travel.items()):
            yield [index, name, len(seconds), f"{3.6 * TRAP_M / mean(seconds):.2f}"]

    def _queues(self) -> Iterator[Row]:
        j = self._junction
        for red in range(0, self._seconds, j.cycle_s):
            green = red + j.green_start_s
            cycle = self._steps[round(red / STEP_S) : round((red + j.cycle_s - AMBER_S) / STEP_S)]
            longest = max(self._queue(poses)[0] for poses in cycle)
            _, standing = self._queue(self._steps[round(green / STEP_S) - 1])
            yield [green, f"{longest:.1f}", *(standing[name] for name in CLASSES)]

    def _queue(self, poses: list[Pose]) -> tuple[float, Counter[str]]:
        """Return the distance to the back of the north arm's standing vehicles, and their number by class."""
        fronts = sorted((self._to_stop_line(pose), pose) for pose in poses if self._trips[pose.trip].arm == "north")
        back, reach = 0.0, _QUEUE_GAP_M
        standing: Counter[str] = Counter()
        for front, pose in fronts:
            if 0 <= front <= reach:
                model = self._models[pose.trip]
                rear = front + 2 * model.shape.half_size[0]
                reach = max(reach, rear + _QUEUE_GAP_M)
                if pose.speed < _STANDING_MS:
                    back = max(back, rear)
                    standing[model.vehicle_class] += 1
        return back, standing


def _write(path: Path, header: list[str], rows: Iterable[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])
