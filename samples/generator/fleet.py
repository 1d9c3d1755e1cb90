"""Which vehicles drive, how often, and in what colours."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from . import riders, vehicles
from .camera import Floats
from .mesh import Paint, Shape

CLASSES = ("MC", "LV", "HV", "UM")


@dataclass(frozen=True, eq=False)
class Model:
    vehicle_class: str
    share: float  # of its class
    shape: Shape


@cache
def models() -> dict[str, Model]:
    return {
        "scooter": Model("MC", 0.5, riders.motorcycle()),
        "scooter-pillion": Model("MC", 0.22, riders.motorcycle(pillion=True)),
        "scooter-box": Model("MC", 0.06, riders.motorcycle(box=True)),
        "motorcycle": Model("MC", 0.16, riders.motorcycle(scooter=False)),
        "motorcycle-pillion": Model("MC", 0.06, riders.motorcycle(scooter=False, pillion=True)),
        "saloon": Model("LV", 0.18, vehicles.car(4.4, 1.45, (-1.55, 1.1), (-0.95, 0.35))),
        "hatchback": Model("LV", 0.2, vehicles.car(3.7, 1.5, (-1.78, 1.0), (-1.4, 0.25))),
        "mpv": Model("LV", 0.34, vehicles.car(4.3, 1.72, (-2.08, 1.25), (-1.85, 0.5))),
        "minibus": Model("LV", 0.15, vehicles.minibus()),
        "pickup": Model("LV", 0.13, vehicles.lorry(4.1, 0.83, 1.8, 1.05, covered=False)),
        "bus": Model("HV", 0.2, vehicles.bus(10.5)),
        "midibus": Model("HV", 0.2, vehicles.bus(7.5)),
        "box-truck": Model("HV", 0.3, vehicles.lorry(6.6, 1.1, 2.35, 3.1, covered=True)),
        "open-truck": Model("HV", 0.3, vehicles.lorry(7.6, 1.2, 2.7, 2.4, covered=False)),
        "bicycle": Model("UM", 0.6, riders.bicycle()),
        "becak": Model("UM", 0.4, riders.becak()),
    }


_BODIES = "f0f0ee f0f0ee c4c7cb b0b4ba 6c7076 26282c 26282c b02024 7a1c24 24488c 3c8cc8 e0b424 2c7c50"
_CLOTHES = "202226 202226 30384c 585c60 e4e4e0 a82828 20884c 2858a0 c8a070 e07828 684838 c87890"
_CHOICES = {
    Paint.BODY: _BODIES,
    Paint.TRIM: "c02828 2050a0 20884c e8a820 e8e8e8",
    Paint.CARGO: "d8d8d4 b8bcc0 285c9c 38684c c88830 8c6844",
    Paint.JACKET: _CLOTHES,
    Paint.TROUSERS: "1c1e24 28344c 3c4c6c 4c4438",
    Paint.HELMET: _BODIES,
    Paint.PILLION_JACKET: _CLOTHES,
    Paint.PILLION_HELMET: _BODIES,
    Paint.SKIN: "b8845c 986844 d0a078",
    Paint.GLASS: "202c38 2c3c4c 182028 3c5060",
    Paint.BLACK: "18181a",
    Paint.METAL: "a0a4a8",
    Paint.LEAF: "3c6c30 487c38 30582c",
    Paint.HEADLAMP: "f4f2e0 d8dcdc",
    Paint.RED_LAMP: "c82018",
    Paint.AMBER_LAMP: "ffb414",
    Paint.GREEN_LAMP: "20f090",
}


def colour(rgb: str) -> Floats:
    """Return a hexadecimal RGB colour in OpenCV's order."""
    return np.array(list(bytes.fromhex(rgb))[::-1], float)


def palette(rng: np.random.Generator) -> Floats:
    """Return a colour for each Paint."""
    choices = [_CHOICES[paint].split() for paint in Paint]
    return np.array([colour(rgbs[int(draw * len(rgbs))]) for rgbs, draw in zip(choices, rng.random(len(Paint)), strict=True)])
