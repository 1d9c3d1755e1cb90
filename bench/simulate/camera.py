"""A pinhole camera and a detector that makes the mistakes of a real one."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .scenarios import CLASSES, ROAD_M, SIZE, Scenario
from .traffic import Vehicle

WIDTH, HEIGHT = 1280, 720
CORNERS = np.array([(back, side, up) for back in (0, 1) for side in (-0.5, 0.5) for up in (0, 1)])

Floats = NDArray[np.float64]


class Camera:
    """Looks at the middle of the approach from the scenario's place."""

    def __init__(self, scenario: Scenario) -> None:
        self.place, self.focal = np.array(scenario.camera, dtype=float), scenario.focal
        ahead = np.array([ROAD_M / 2, scenario.aim, 0]) - self.place
        ahead /= np.linalg.norm(ahead)
        right = np.cross(ahead, [0, 0, 1])
        right /= np.linalg.norm(right)
        self.axes = np.array([right, np.cross(ahead, right), ahead])
        self.random = np.random.default_rng(scenario.seed)

    def project(self, points: ArrayLike) -> Floats:
        """Return the pixels of points in space; those behind the camera land far outside the picture."""
        seen = (np.asarray(points) - self.place) @ self.axes.T
        pixels: Floats = seen[..., :2] / seen[..., 2:].clip(0.1) * self.focal + [WIDTH / 2, HEIGHT / 2]
        return pixels

    def pixel(self, x: float, y: float) -> list[float]:
        """Return the pixel of a place on the road."""
        return [round(float(value), 1) for value in self.project([x, y, 0])]

    def boxes(self, vehicles: list[Vehicle]) -> Floats:
        """Return each vehicle's left, top, right and bottom, cut at the picture's edges."""
        x, y, heading = np.array([(v.x, v.y, v.heading) for v in vehicles]).T[..., None]
        back, side, up = np.moveaxis(np.array([SIZE[v.kind] for v in vehicles])[:, None] * CORNERS, -1, 0)
        sin, cos = np.sin(heading), np.cos(heading)
        pixels = self.project(np.stack([x - back * sin + side * cos, y + back * cos + side * sin, up], -1))
        boxes: Floats = np.hstack([pixels.min(1), pixels.max(1)]).clip(0, [WIDTH, HEIGHT, WIDTH, HEIGHT])
        return boxes

    def detect(self, vehicles: list[Vehicle]) -> list[tuple[Floats, float, int]]:
        """Return boxes with score and class number. Hidden and small vehicles are missed more often."""
        random, rows = self.random, []
        ghost = Vehicle("", "MC", "", random.uniform(-1, ROAD_M + 1), random.uniform(0, 60), 0, 0)
        nearest_first = sorted(vehicles, key=lambda v: (v.x - self.place[0]) ** 2 + (v.y - self.place[1]) ** 2)
        *boxes, ghost_box = self.boxes([*nearest_first, ghost])
        covered = np.zeros((HEIGHT // 2, WIDTH // 2), bool)
        for vehicle, box in zip(nearest_first, boxes, strict=True):
            left, top, right, bottom = box.tolist()
            width, height = right - left, bottom - top
            if min(width, height) < 6:
                continue
            patch = covered[int(top / 2) : int(bottom / 2), int(left / 2) : int(right / 2)]
            visible = 1 - np.count_nonzero(patch) / patch.size
            patch[:] = True
            clarity = min(max((visible - 0.1) / 0.4, 0), 1) * min(height / 24, 1)
            if random.random() < 0.95 * clarity:
                kind = CLASSES.index(vehicle.kind)
                if kind and random.random() < 0.06:
                    kind = 3 - kind  # LV for HV, or HV for LV
                noise = random.normal(size=4) * ([0.4 + 0.015 * width, 0.4 + 0.015 * height] * 2)
                score = min(max(random.normal(0.25 + 0.55 * clarity, 0.1), 0.1), 0.99)
                rows.append((box + noise, score, kind + 1))
        if random.random() < 0.1 and (ghost_box[2:] - ghost_box[:2]).min() >= 6:
            rows.append((ghost_box, random.uniform(0.1, 0.5), 1))
        return rows
