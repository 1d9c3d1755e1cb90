"""Labelled pictures, read from a data set's folder."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from .manifest import CLASSES, DataSet, InputError

Array = NDArray[Any]

# A label is one row: the box's corners, a 1 for each class that the vehicle may be, and a 1 if the top edge is a guess.
# A row with no class marks a place to ignore.
BOX, MAY_BE, OPEN_TOP, LABEL_WIDTH = slice(0, 4), slice(4, 8), 8, 9
HEAD_SHARE = 0.2  # of a headless box's height, added on top as the guess


@dataclass
class Still:
    path: Path
    data_set: DataSet
    relative_labels: Array  # corners as shares of the picture's size

    @cached_property
    def picture(self) -> Array:
        """BGR, in its true shape. Kept in memory, since decoding would cost a fifth of the training time."""
        return self.read()

    @property
    def labels(self) -> Array:
        return self.labels_on(self.picture)

    def read(self, longest_side: int | None = None) -> Array:
        picture = cv2.imread(str(self.path))
        if picture is None:
            raise InputError(f"{self.path}: not a readable picture; remove it or save it again")
        height, width = picture.shape[:2]
        if self.data_set.shape:
            width, height = (round(width * self.data_set.shape**power) for power in (0.5, -0.5))
        scale = min(1, (longest_side or self.data_set.longest_side) / max(width, height))
        return cv2.resize(picture, (round(width * scale), round(height * scale)), interpolation=cv2.INTER_AREA)

    def labels_on(self, picture: Array) -> Array:
        labels = self.relative_labels.copy()
        labels[:, BOX] *= picture.shape[1::-1] * 2
        return labels


def is_class(labels: Array, name: str) -> Array:
    """Which labels are of that class and no other."""
    return np.asarray((labels[:, MAY_BE] == [kind == name for kind in CLASSES]).all(1))


def overlaps(a: Array, b: Array) -> Array:
    """The area that each box of a shares with each box of b."""
    sides = np.minimum(a[:, None, 2:4], b[None, :, 2:4]) - np.maximum(a[:, None, :2], b[None, :, :2])
    return np.asarray(sides.clip(0).prod(2))


def areas(boxes: Array) -> Array:
    return np.asarray((boxes[:, 2:4] - boxes[:, :2]).clip(0).prod(1))


def read_stills(data_set: DataSet) -> list[Still]:
    """Every picture that has a label file, beside it or in the matching `labels` folder."""
    stills = []
    for path in sorted(data_set.folder.rglob("*")):
        if path.suffix.lower() not in (".jpg", ".jpeg", ".png") or not re.match(data_set.pictures, path.name):
            continue
        parts = ("labels" if part == "images" else part for part in path.relative_to(data_set.folder).parts)
        for label_file in (data_set.folder.joinpath(*parts).with_suffix(".txt"), path.with_suffix(".txt")):
            if label_file.exists():
                stills.append(Still(path, data_set, _read_labels(label_file, data_set)))
                break
    if not stills:
        raise InputError(f"{data_set.folder}: no labelled pictures; put images/x.jpg with labels/x.txt there")
    return stills


def _read_labels(path: Path, data_set: DataSet) -> Array:
    rows = []
    for number, line in enumerate(path.read_text(encoding="utf-8-sig", errors="replace").splitlines(), 1):
        if not line.strip():
            continue
        try:
            kind, *values = line.split()
            meaning = dict(enumerate(data_set.classes))[int(kind)]
            left, top, right, bottom = _corners([float(value) for value in values])
        except (ValueError, KeyError) as error:
            raise InputError(
                f"{path}: line {number}: expected a class id under {len(data_set.classes)}, then x, y, width and height from 0 to 1"
            ) from error
        open_top = data_set.headless and meaning == "MC"
        if meaning != "none" and right > left and bottom > top:
            top = max(0, top - open_top * HEAD_SHARE * (bottom - top))
            rows.append([left, top, right, bottom, *(name in meaning.split("|") for name in CLASSES), open_top])
    return np.array(rows, np.float32).reshape(-1, LABEL_WIDTH)


def _corners(values: list[float]) -> tuple[float, float, float, float]:
    if not all(-0.5 <= value <= 1.5 for value in values):
        raise ValueError("not shares of the picture")
    if len(values) >= 6:  # an outline
        return min(values[::2]), min(values[1::2]), max(values[::2]), max(values[1::2])
    x, y, width, height = values
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2
