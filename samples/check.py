#!/usr/bin/env python3
"""Compare a count of the sample with its truth: samples/check.py FOLDER, where FOLDER holds counts.csv.

Each error is a sum of absolute differences over the truth's total, so that mistakes cannot cancel.
The exit status is 1 when the count at the stop line is off by more than 3%.
"""

import csv
import sys
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from statistics import harmonic_mean, mean
from typing import TypeVar

Row = dict[str, str]
Key = TypeVar("Key", bound=Hashable)

TRUTH = Path(__file__).parent / "truth"
CLASSES = ("MC", "LV", "HV", "UM")
SMP = {"MC": 0.2, "LV": 1.0, "HV": 1.3}
BIN_S = 900
COUNT_LIMIT = 0.03
GREEN_WITHIN_S = 5


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def bin_of(row: Row) -> int:
    return int(row["bin"]) if "bin" in row else int(float(row["start_s"]) // BIN_S)


def tally(rows: Iterable[Row], *columns: str) -> Counter[tuple[object, ...]]:
    """Return vehicles by bin, class and the given columns."""
    vehicles: Counter[tuple[object, ...]] = Counter()
    for row in rows:
        for name in CLASSES:
            vehicles[(bin_of(row), name, *(row[column] for column in columns))] += int(row[name] or 0)
    return vehicles


def error(ours: Mapping[Key, float], truth: Mapping[Key, float]) -> float:
    return sum(abs(ours.get(key, 0) - truth.get(key, 0)) for key in {*ours, *truth}) / sum(truth.values())


def check_counts(folder: Path) -> float:
    movements = read(TRUTH / "movements.csv")
    truth = tally(movements)
    ours = tally(row for row in read(folder / "counts.csv") if (row["line"], row["direction"]) == ("stop", "forward"))
    for name in CLASSES:
        counted, true = (sum(n for key, n in table.items() if key[1] == name) for table in (ours, truth))
        print(f"{name}: counted {counted}, truth {true}")
    print(f"count error, by bin and class: {error(ours, truth):.1%} (limit {COUNT_LIMIT:.0%})")
    turning = error(tally(read(folder / "movements.csv"), "turn"), tally(movements, "turn"))
    print(f"movement error, by bin, class and turn: {turning:.1%}")
    return error(ours, truth)


def space_means(path: Path) -> dict[tuple[int, str], float]:
    """Return the speeds of MC and LV in each 15 minutes, which may pool shorter bins. The other classes are too few."""
    speeds, vehicles = defaultdict(list), defaultdict(list)
    for row in read(path):
        if row["class"] in ("MC", "LV") and row["space_mean_kmh"]:
            speeds[bin_of(row), row["class"]].append(float(row["space_mean_kmh"]))
            vehicles[bin_of(row), row["class"]].append(int(row.get("vehicles") or row["n"]))
    return {key: harmonic_mean(speeds[key], vehicles[key]) for key in speeds}


def show_queues(folder: Path) -> None:
    def smp(row: Row) -> float:
        return sum(float(row.get(name) or 0) * factor for name, factor in SMP.items())

    counted = read(folder / "queues.csv")
    truth = {int(row["green_start_s"]): row for row in read(TRUTH / "queues.csv")}
    ours = {green: row for green in truth for row in counted if abs(float(row["green_start_s"]) - green) <= GREEN_WITHIN_S}
    print(f"cycles found: {len(ours)} of {len(truth)}")
    if ours:
        metres = mean(abs(float(row["max_length_m"] or 0) - float(truth[green]["max_length_m"])) for green, row in ours.items())
        standing = error({green: smp(row) for green, row in ours.items()}, {green: smp(truth[green]) for green in ours})
        print(f"queue error in those cycles: longest {metres:.1f} m on average, smp at the start of green {standing:.1%}")


def main() -> int:
    if len(sys.argv) != 2 or not Path(sys.argv[1], "counts.csv").exists():
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    count_error = check_counts(folder)
    speed_error = error(space_means(folder / "speeds.csv"), space_means(TRUTH / "speeds.csv"))
    print(f"space-mean speed error, MC and LV by bin: {speed_error:.1%}")
    show_queues(folder)
    return int(count_error > COUNT_LIMIT)


if __name__ == "__main__":
    sys.exit(main())
