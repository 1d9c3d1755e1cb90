"""Simulate sites in SUMO, and write what a detector would report beside the truth. Needs Debian's sumo and numpy."""

import argparse
import csv
import dataclasses
import gzip
import json
from pathlib import Path

from . import traffic
from .camera import HEIGHT, WIDTH, Camera
from .scenarios import AMBER_S, ROAD_M, SCENARIOS, STEP_S, TRAP_M, Scenario
from .truth import Row, Truth

Place = tuple[float, float]

# The lines across a crossroads' exits: their two ends, and a place beyond them.
EXITS: dict[str, tuple[Place, Place, Place]] = {
    "left": ((12, -3), (12, -12), (14, -7)),
    "straight": ((-1, -23), (8, -23), (3.5, -24)),
    "right": ((-5, -11), (-5, -19), (-7, -14)),
}


def site(scenario: Scenario, camera: Camera) -> dict[str, object]:
    """Return the site file. It gives the signal's timing only where that is fixed."""

    def line(name: str, *places: Place) -> dict[str, object]:
        return {"name": name} | {key: camera.pixel(*at) for key, at in zip(("from", "to", "towards"), places, strict=True)}

    near, far, middle = -1, ROAD_M + 1, ROAD_M / 2
    lines = [line(name, (near, y), (far, y), (middle, y - 5)) for name, y in (("stop", 0), ("upstream", TRAP_M))]
    corners = ((near, 0), (far, 0), (far, scenario.zone), (near, scenario.zone))
    queue: dict[str, object] = {"name": "west", "stop_line": "stop", "zone": [camera.pixel(*at) for at in corners]}
    if len(scenario.plans) == 1:
        red, green = scenario.plans[0]
        timing = {"cycle_s": red + green + AMBER_S, "green_s": green, "amber_s": AMBER_S, "green_starts_s": red}
        queue["signal"] = timing
    exits = EXITS if scenario.turns else {}
    return {
        "start": "2026-03-02T07:00:00+07:00",
        "frame": [WIDTH, HEIGHT],
        "fps": scenario.fps,
        "lines": lines + [line(name, *places) for name, places in exits.items()],
        "ground": [{"pixel": camera.pixel(x, y), "metres": [x, y]} for x in (0, ROAD_M) for y in (0, TRAP_M)],
        "traps": [{"name": "main", "entry": "upstream", "exit": "stop", "length_m": TRAP_M}],
        "queues": [queue],
    } | ({"movements": [{"entry": "stop", "exit": name} for name in exits]} if exits else {})


def write_table(path: Path, rows: list[Row]) -> None:
    """Write rows as CSV, with numbers to two decimals."""
    with path.open("w", newline="") as file:
        table = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        table.writeheader()
        table.writerows({key: v if isinstance(v, str) else round(v, 2) for key, v in row.items()} for row in rows)


def generate(scenario: Scenario, out: Path) -> None:
    """Write site.yaml, detections.txt.gz and the truth-*.csv tables."""
    out.mkdir(parents=True, exist_ok=True)
    simulated, camera = traffic.run(scenario), Camera(scenario)
    (out / "site.yaml").write_text("".join(f"{key}: {json.dumps(v)}\n" for key, v in site(scenario, camera).items()))
    truth = Truth(scenario, simulated)
    for table in (truth.counts, truth.speeds, truth.movements, truth.queues, truth.overall):
        write_table(out / f"truth-{table.__name__}.csv", table())
    with gzip.open(out / "detections.txt.gz", "wt", compresslevel=6) as file:
        for frame, vehicles in enumerate(simulated.steps[:: round(1 / scenario.fps / STEP_S)], 1):
            for box, score, kind in camera.detect(vehicles):
                left, top, right, bottom = box.tolist()
                file.write(f"{frame},-1,{left:.1f},{top:.1f},{right - left:.1f},{bottom - top:.1f},{score:.2f},{kind},-1,-1\n")


def main() -> None:
    """Generate the scenarios named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="gets one folder for each scenario")
    parser.add_argument("names", nargs="*", help=f"of {', '.join(SCENARIOS)}; all when none is named")
    parser.add_argument("--reseed", type=int, default=0, help="added to every seed, for other traffic at the same sites")
    args = parser.parse_args()
    for name in args.names or SCENARIOS:
        if name not in SCENARIOS:
            parser.error(f"no scenario is named {name}")
        generate(dataclasses.replace(SCENARIOS[name], seed=SCENARIOS[name].seed + args.reseed), args.out / name)


if __name__ == "__main__":
    main()
