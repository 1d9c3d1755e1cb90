"""Precision and recall on cameras that training never saw, with cacah's own code doing the detecting."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .manifest import CLASSES, DataSet, InputError
from .stills import MAY_BE, Array, Still, areas, is_class, overlaps, read_stills

STILLS_PER_SET = 300  # evenly spread; neighbouring frames add little
LEAST_IOU = 0.3  # low, since the sets disagree on whether a box holds the rider
SCORE = 0.5
PRECISIONS = (0.7, 0.8, 0.9)


@dataclass
class Outcomes:
    """For one class: the number of labelled vehicles, and a row of score and 0 or 1 for each detection."""

    labelled: int
    judged: Array

    def __add__(self, other: "Outcomes") -> "Outcomes":
        return Outcomes(self.labelled + other.labelled, np.vstack([self.judged, other.judged]))

    def at_score(self, score: float) -> tuple[float | None, float | None]:
        """Precision and recall; None where there is nothing to divide by."""
        right = self.judged[self.judged[:, 0] >= score, 1]
        return float(right.mean()) if len(right) else None, float(right.sum()) / self.labelled if self.labelled else None

    def recall_at(self, precision: float) -> float | None:
        """The highest recall of any threshold that gives at least that precision."""
        found = self.judged[np.argsort(-self.judged[:, 0]), 1].cumsum()
        precise = found >= precision * np.arange(1, len(found) + 1)
        return float(found[precise].max(initial=0)) / self.labelled if self.labelled else None


def judge(detections: Array, labels: Array, name: str) -> Outcomes:
    """Match one picture's detections of a class, best first. A label that only may be of the class counts neither way."""
    index = CLASSES.index(name)
    ours = detections[detections[:, 5] == index + 1]
    ours = ours[np.argsort(-ours[:, 4])]
    required = is_class(labels, name)
    free = (labels[:, MAY_BE][:, index] == 1) | ~labels[:, MAY_BE].any(1)
    shared = overlaps(ours, labels)
    judged = []
    for score, ious in zip(ours[:, 4], shared / (areas(ours)[:, None] + areas(labels) - shared), strict=True):
        if not (free & (ious >= LEAST_IOU)).any():
            judged.append([score, 0])
            continue
        match = (ious * free).argmax()
        free[match] = False
        if required[match]:
            judged.append([score, 1])
    return Outcomes(int(required.sum()), np.array(judged).reshape(-1, 2))


def validate(data_sets: list[DataSet], models: list[Path]) -> str:
    """Return a Markdown table for each set, and for all of them together."""
    by_set = {data_set.name: _outcomes(data_set, models) for data_set in data_sets}
    first, *rest = by_set.values()
    if rest:
        by_set["all"] = {key: sum((other[key] for other in rest), outcomes) for key, outcomes in first.items()}
    headings = [
        "Set",
        "Class",
        "Vehicles",
        "Model",
        f"Precision at score {SCORE}",
        "Recall",
        *(f"Recall at precision {p}" for p in PRECISIONS),
    ]
    rows = [headings, ["---"] * len(headings)]
    for set_name, table in by_set.items():
        for (name, model), outcomes in table.items():
            figures = [*outcomes.at_score(SCORE), *map(outcomes.recall_at, PRECISIONS)]
            rows.append([set_name, name, str(outcomes.labelled), model.name, *("n/a" if f is None else f"{f:.2f}" for f in figures)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _outcomes(data_set: DataSet, models: list[Path]) -> dict[tuple[str, Path], Outcomes]:
    stills = read_stills(data_set)
    stills = stills[:: -(-len(stills) // STILLS_PER_SET)]
    detected = {model: _detect(stills, model) for model in models}
    nothing = Outcomes(0, np.zeros((0, 2)))
    return {
        (name, model): sum(
            (judge(found, still.relative_labels, name) for found, still in zip(detected[model], stills, strict=True)), nothing
        )
        for name in CLASSES
        for model in models
    }


def _detect(stills: list[Still], model: Path) -> list[Array]:
    paths = "".join(f"{still.path.resolve()}\n" for still in stills)
    command = ["go", "run", "./detectstills", "-model", str(model.resolve())]
    run = subprocess.run(command, cwd=Path(__file__).parents[1], input=paths, capture_output=True, text=True, check=False)
    if run.returncode:
        raise InputError(f"{model}: validation failed; it needs `make build` to have run: {run.stderr.strip()}")
    return [np.array(json.loads(line)).reshape(-1, 6) for line in run.stdout.splitlines()]
