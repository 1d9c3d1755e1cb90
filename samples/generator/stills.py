"""Labelled stills of random junctions, cameras and weather, for training a detector."""

import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import cv2
import numpy as np

from .camera import Camera, Picture
from .demand import arrivals
from .fleet import CLASSES, models
from .render import Light, Sprite
from .scene import Scene
from .traffic import ARMS, STEP_S, Junction, simulate

SIZE = (960, 540)
IGNORE = len(CLASSES)  # the label of a vehicle that is mostly hidden, or tiny
_LEAST_VISIBLE, _LEAST_PX = 0.3, 9
_SECONDS, _WARM_UP_S = 150, 30
_CAMERAS_PER_JUNCTION, _STILLS_PER_CAMERA = 16, 4


def write(folder: Path, total: int, seed: int) -> None:
    """Write images/N.jpg and labels/N.txt, in YOLO's text format."""
    for name in ("images", "labels"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(seed)
    for number, (picture, sprites) in enumerate(islice(_stills(rng), total)):
        name = f"rendered-{seed}-{number:04d}"
        cv2.imwrite(str(folder / "images" / f"{name}.jpg"), _degrade(picture, rng), [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(30, 90))])
        (folder / "labels" / f"{name}.txt").write_text("".join(_labels(sprites)))


def _stills(rng: np.random.Generator) -> Iterator[tuple[Picture, list[Sprite]]]:
    while True:
        southbound, northbound, side = rng.integers((2, 1, 1), (4, 4, 3)).tolist()
        junction = Junction(southbound, northbound, side, round(rng.uniform(3, 3.7), 1), (12, 12, int(rng.integers(14, 28))))
        classes = {"MC": rng.uniform(0.5, 0.8), "LV": 0.25, "HV": 0.06, "UM": 0.05}
        flows = {"north": 900 * southbound, "south": 500 * northbound, "east": 450 * side, "west": 450 * side}
        turns = {"left": 0.25, "straight": 0.55, "right": 0.2}
        trips = sorted(t for arm in ARMS for t in arrivals(rng, arm, (0, _SECONDS), flows[arm], classes, turns))
        steps = simulate(junction, trips, _SECONDS, int(rng.integers(1 << 30)))
        for _ in range(_CAMERAS_PER_JUNCTION):
            light = Light.of(rng.uniform(0, 360), rng.uniform(35, 85), rng.uniform(0.05, 0.55))
            scene = Scene(junction, trips, _camera(junction, rng), light, rng)
            for step in rng.integers(round(_WARM_UP_S / STEP_S), len(steps), _STILLS_PER_CAMERA).tolist():
                yield scene.draw(steps[step], step * STEP_S)


def _camera(junction: Junction, rng: np.random.Generator) -> Camera:
    """Return a camera near the north arm's stop line that mostly faces the traffic, or else follows it or looks across."""
    bearing = math.radians(rng.choice([rng.normal(180, 18), rng.normal(0, 18), rng.uniform(0, 360)], p=[0.65, 0.15, 0.2]))
    height, reach = rng.uniform(7, 22), rng.uniform(22, 50)
    target = np.array([junction.east_kerb / 2, junction.stop_y + rng.uniform(-4, 10), 0])
    position = target + np.array([reach * math.sin(bearing), reach * math.cos(bearing), height])
    pixels_per_metre = rng.uniform(14, 34)
    return Camera(position, target, pixels_per_metre * math.hypot(reach, height), SIZE)


def _degrade(picture: Picture, rng: np.random.Generator) -> Picture:
    gain = rng.uniform(0.75, 1.2) * rng.uniform(0.95, 1.05, 3)
    toned = cv2.transform(picture, np.column_stack([np.diag(gain), np.full(3, rng.uniform(-10, 20))]))
    return np.asarray(cv2.GaussianBlur(toned, (5, 5), rng.uniform(0.2, 0.9)), np.uint8)


def _labels(far_to_near: list[Sprite]) -> Iterator[str]:
    classes = {model.shape: CLASSES.index(model.vehicle_class) for model in models().values()}
    covered = np.zeros(SIZE[::-1], bool)
    for s in reversed(far_to_near):
        solid = s.clearness[..., 0] < 128
        visible = s.in_view * int(np.sum(solid & ~covered[s.region])) / max(int(solid.sum()), 1)
        covered[s.region] |= solid
        if s.placed.shape in classes and visible > 0:
            left, top, right, bottom = s.box
            label = classes[s.placed.shape] if visible >= _LEAST_VISIBLE and bottom - top >= _LEAST_PX else IGNORE
            box = np.array([(left + right) / 2, (top + bottom) / 2, right - left, bottom - top]) / (SIZE * 2)
            yield f"{label} {' '.join(f'{v:.5f}' for v in box)}\n"
