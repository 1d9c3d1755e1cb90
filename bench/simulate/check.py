"""Run `cacah count` on simulated sites and set its figures against the truth. Exit status 1 when one misses its target.

A site with a typed signal timing is counted twice: as it is, and with the timing left to be inferred.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from statistics import mean

from .scenarios import BIN_S, CLASSES, EMP

Row = dict[str, str]
Figures = dict[str, float]

TARGETS = {
    "bin count %": 1.5,
    "speed %": 3,
    "queue length m": 2,
    "queue smp %": 10,
    "saturation %": 5,
    "delay %": 5,
    "worst movement %": 5,
    "inferred cycle s": 2,
    "worst inferred start s": 2,
}


def read(path: Path) -> list[Row]:
    """Return a table's rows, or none if there is no such table."""
    if not path.exists():
        return []
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def number(row: Row, column: str) -> float:
    """Return a cell's number; an empty or absent cell is 0, so that it shows as an error."""
    return float(row.get(column) or 0)


def total(rows: list[Row], *columns: str) -> float:
    """Sum some columns of a table."""
    return sum(number(row, column) for row in rows for column in columns)


def smp(row: Row) -> float:
    """Return a row's vehicles in passenger car units."""
    return sum(number(row, kind) * EMP[kind] for kind in CLASSES)


def percent(ours: float, truth: float) -> float:
    """Return the signed relative error."""
    return 100 * (ours / truth - 1)


def paired_cycles(site: Path, out: Path) -> list[tuple[Row, Row]]:
    """Return each true cycle after ours; ours is empty where no green starts within 10 s."""
    ours = read(out / "queues.csv")
    return [
        (next((row for row in ours if abs(number(row, "green_start_s") - number(truth, "green_start_s")) < 10), {}), truth)
        for truth in read(site / "truth-queues.csv")
    ]


def trap_figures(site: Path, out: Path) -> Figures:
    """Compare counts and speeds by bin and class. Heavy vehicles are too few for a steady mean speed."""
    ours = {(round(number(row, "start_s") / BIN_S), row["class"]): row for row in read(out / "speeds.csv")}
    counts = [(ours[int(row["bin"]), row["class"]], row) for row in read(site / "truth-counts.csv")]
    speeds = [(ours[int(row["bin"]), row["class"]], row) for row in read(site / "truth-speeds.csv") if row["class"] != "HV"]
    miscounted = sum(abs(number(a, "vehicles") - number(b, "count")) for a, b in counts)
    return {
        "bin count %": 100 * miscounted / sum(number(b, "count") for _, b in counts),
        "speed %": mean(abs(percent(number(a, "space_mean_kmh"), number(b, "space_mean_kmh"))) for a, b in speeds),
        "uncorrected speed %": mean(abs(percent(number(a, "timed_space_mean_kmh"), number(b, "space_mean_kmh"))) for a, b in speeds),
    }


def queue_figures(site: Path, out: Path) -> Figures:
    """Compare the queues cycle by cycle. A length that we flag as a lower bound is wrong only by what it overshoots."""
    cycles = paired_cycles(site, out)
    errors = [(number(a, "max_length_m") - number(b, "max_length_m"), a.get("beyond_view") == "true") for a, b in cycles]
    return {
        "queue length m": mean(max(error, 0) if bound else abs(error) for error, bound in errors),
        "cycles beyond view": sum(bound for _, bound in errors),
        "queue smp %": 100 * sum(abs(smp(a) - smp(b)) for a, b in cycles) / sum(smp(b) for _, b in cycles),
    }


def overall_figures(site: Path, out: Path) -> Figures:
    """Compare the means over the whole survey, where the truth has them."""
    if not (site / "truth-overall.csv").exists():
        return {}
    truth, true_cycles = read(site / "truth-overall.csv")[0], read(site / "truth-queues.csv")
    cycles, delays, stream = [a for a, _ in paired_cycles(site, out)], read(out / "delays.csv"), read(out / "stream.csv")
    saturation = [total(rows, "discharged_smp") / total(rows, "discharge_s") for rows in (cycles, true_cycles)]
    figures = {
        "stopped smp %": percent(total(cycles, "stopped_smp"), total(true_cycles, "stopped_smp")),
        "saturation %": percent(*saturation),
        "delay %": percent(total(delays, "delay_s") / len(delays), number(truth, "delay_s")),
        "stops %": percent(total(delays, "stops") / len(delays), number(truth, "stops")),
        "density %": percent(total(stream, "edie_density_veh_km") / len(stream), number(truth, "density_veh_km")),
    }
    if movements := read(out / "movements.csv"):
        errors = (
            percent(total([row for row in movements if row["turn"] == true["turn"]], *CLASSES), number(true, "count"))
            for true in read(site / "truth-movements.csv")
        )
        figures["worst movement %"] = max(errors, key=abs)
    return figures


def timing_figures(site: Path, out: Path) -> Figures:
    """Compare the inferred timing, over the cycles that were found."""
    cycles = paired_cycles(site, out)
    found = [(a, b) for a, b in cycles if a]
    late = [number(a, "green_start_s") - number(b, "green_start_s") for a, b in found] or [float("inf")]
    greens = [number(a, "green_s") - number(b, "green_s") for a, b in found if a["partial"] != "true" and "green_s" in b]
    return {
        "cycles not inferred": len(cycles) - len(found),
        "inferred cycle s": max((abs(b - a) for a, b in pairwise(late)), default=float("inf")),
        "worst inferred start s": max(late, key=abs),
    } | ({"inferred green s": mean(greens)} if greens else {})


def check(program: Path, site: Path, scratch: Path) -> Figures:
    """Count one site and return all its figures."""

    def count(name: str, settings: str) -> Path:
        (scratch / f"{name}.yaml").write_text(settings)
        command = [program, "count", scratch / f"{name}.yaml", "--detections", site / "detections.txt.gz", "-o", scratch / name]
        run = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False)
        if run.returncode:
            sys.exit(f"{site.name}: {run.stderr.strip()}")
        return scratch / name

    settings = (site / "site.yaml").read_text()
    untimed = re.sub(r'(, "signal"|\n +signal): \{.*?\}', "", settings)
    given = count("given", settings)
    inferred = given if untimed == settings else count("inferred", untimed)
    return trap_figures(site, given) | queue_figures(site, given) | overall_figures(site, given) | timing_figures(site, inferred)


def main() -> int:
    """Print one Markdown table, with a column for each site."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("sites", type=Path, nargs="+", help="folders that generate wrote")
    args = parser.parse_args()
    columns = []
    for site in args.sites:
        with tempfile.TemporaryDirectory() as scratch:
            columns.append(check(args.program.resolve(), site, Path(scratch)))

    held = True
    print("| Error | Target |", " | ".join(site.name for site in args.sites), "|\n|" + "---|" * (2 + len(columns)))
    for name in dict.fromkeys(name for column in columns for name in column):
        cells = []
        for value in (column.get(name) for column in columns):
            missed = value is not None and abs(value) > TARGETS.get(name, float("inf"))
            held &= not missed
            cells.append("" if value is None else f"{round(value, 1) + 0:g}" + " (missed)" * missed)
        print(f"| {name} | {TARGETS.get(name, '')} |", " | ".join(cells), "|")
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
