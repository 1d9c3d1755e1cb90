import math
from pathlib import Path

import numpy as np

from . import render, stills
from .camera import Camera
from .fleet import models, palette
from .survey import START
from .traffic import Junction, Pose, Trip
from .truth import Truth

CAMERA = Camera((12, -20, 8), (0, 0, 0), 800, stills.SIZE)


def southbound(model: str, x: float, y: float) -> render.Sprite:
    placed = render.Placed(models()[model].shape, palette(np.random.default_rng(0)), x, y, -math.pi / 2)
    sprite = render.sprite(placed, CAMERA, render.Light.of(90, 60, 0.3))
    assert sprite
    return sprite


def labels(*sprites: render.Sprite) -> list[int]:
    return sorted(int(line.split()[0]) for line in stills._labels(render.far_to_near(list(sprites), CAMERA)))


def test_a_motorcycle_beside_the_tail_of_a_bus_is_in_front_although_its_centre_is_farther() -> None:
    bus, scooter = southbound("bus", 0, 0), southbound("scooter", 2, 4)
    assert render.far_to_near([scooter, bus], CAMERA) == [bus, scooter]
    assert labels(bus, scooter) == [0, 2]


def test_a_mostly_hidden_vehicle_is_labelled_to_be_ignored() -> None:
    assert labels(southbound("bus", 0, 0), southbound("scooter", -1.8, -3.9)) == [2, stills.IGNORE]


def test_a_wholly_hidden_vehicle_has_no_label() -> None:
    assert labels(southbound("bus", 0, 0), southbound("scooter", -2, -2.4)) == [2]


def test_truth_of_a_car_at_a_steady_speed(tmp_path: Path) -> None:
    junction = Junction(2, 1, 1, 3.25, (13, 16, 31))
    steps = [[Pose(0, 2, junction.stop_y + 51 - 2 * step, -math.pi / 2, 10)] for step in range(375)]
    Truth(junction, [Trip(0, "mpv", "north", "left")], steps, 0).write(tmp_path, START)
    assert "0,left,0,1,0,0" in (tmp_path / "truth/movements.csv").read_text()
    assert "0,LV,1,36.00" in (tmp_path / "truth/speeds.csv").read_text()
    assert "41,0.0,0,0,0,0" in (tmp_path / "truth/queues.csv").read_text()
