"""The simulated sites. Places are in metres: x runs across the approach and y back from its stop line."""

from dataclasses import dataclass

CLASSES = ("MC", "LV", "HV")  # MOT class numbers 1, 2 and 3
SIZE = {"MC": (2.0, 0.75, 1.6), "LV": (4.3, 1.75, 1.6), "HV": (9.0, 2.45, 3.1)}  # length, width, height
EMP = {"MC": 0.2, "LV": 1.0, "HV": 1.3}
ROAD_M, TRAP_M, STEP_S, AMBER_S, BIN_S = 7.0, 45.0, 0.1, 3, 900


@dataclass(frozen=True)
class Scenario:
    """One approach of two lanes, its traffic, its signal and the camera that films it."""

    seed: int
    flow: int  # vehicles an hour
    plans: tuple[tuple[int, int], ...]  # seconds of red and of green, repeated in turn
    fps: float
    camera: tuple[float, float, float]  # x, y and height
    focal: float  # pixels
    aim: float = 8  # the y in the middle of the picture
    zone: float = 90
    seconds: int = 1800
    shares: tuple[float, float, float] = (0.72, 0.25, 0.03)  # by class
    turns: tuple[float, float] | None = None  # the shares that turn left and right at a crossroads

    def cycles(self) -> list[tuple[int, int, int]]:
        """Return when red starts, when green starts and when amber ends, for every whole cycle."""
        cycles: list[tuple[int, int, int]] = []
        start = 0
        while True:
            red, green = self.plans[len(cycles) % len(self.plans)]
            end = start + red + green + AMBER_S
            if end > self.seconds:
                return cycles
            cycles.append((start, start + red, end))
            start = end


SCENARIOS = {
    "approach": Scenario(1, 2200, ((45, 42),), 5, (-1.5, -16, 10), 1100),
    "light": Scenario(2, 1400, ((37, 30),), 10, (9, -13, 8), 950),
    "heavy": Scenario(3, 2600, ((45, 52),), 10 / 3, (3.5, -22, 14), 1150, aim=12),
    "short-view": Scenario(9, 2400, ((45, 48),), 5, (3.5, -22, 14), 1500),
    "low": Scenario(10, 2100, ((32, 30),), 2.5, (-1.5, -12, 6), 900, seconds=900),
    "overloaded": Scenario(11, 2700, ((62, 45),), 5, (8.5, -16, 10), 1100, seconds=900),
    "following": Scenario(4, 1800, ((40, 37),), 5, (-2, 88, 14), 1300, aim=45, zone=62),
    "varying": Scenario(5, 1900, ((40, 38), (52, 45), (34, 30), (46, 52), (30, 40)), 5, (8.5, -18, 12), 1200),
    "junction-1": Scenario(6, 1800, ((42, 40),), 5, (-6, -44, 18), 1050, aim=-6, turns=(0.2, 0.25)),
    "junction-2": Scenario(7, 1400, ((35, 32),), 10, (14, -46, 16), 1100, aim=-6, shares=(0.55, 0.4, 0.05), turns=(0.3, 0.15)),
    "fixture": Scenario(8, 1900, ((29, 28),), 10 / 3, (-1.5, -16, 11), 1100, zone=70, seconds=365),
}
