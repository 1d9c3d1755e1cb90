"""A four-arm signalised junction with left-hand traffic, simulated in SUMO. Its centre is the world's origin."""

import math
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .fleet import models

STEP_S = 0.2
AMBER_S, ALL_RED_S = 3, 2
ARM_M, CORNER_M = 170.0, 4.0
ARMS = {"north": (0, 1), "east": (1, 0), "south": (0, -1), "west": (-1, 0)}
TURNS = {"left": 1, "straight": 2, "right": 3}  # arms clockwise from the entry to the exit
PHASES = (("south",), ("east", "west"), ("north",))

_DRIVING = {
    "MC": 'minGap="0.7" minGapLat="0.35" accel="2.4" tau="0.8" latAlignment="arbitrary" lcPushy="0.3"',
    "LV": 'minGap="1.4" accel="1.9" tau="1.1"',
    "HV": 'minGap="1.8" accel="1.1" tau="1.3"',
    "UM": 'minGap="0.7" minGapLat="0.35" accel="0.9" maxSpeed="4.5" latAlignment="right"',
}


@dataclass(frozen=True)
class Junction:
    southbound_lanes: int
    northbound_lanes: int
    side_lanes: int  # each way
    lane_m: float
    greens_s: tuple[int, int, int]  # of PHASES

    @property
    def east_kerb(self) -> float:
        return self.southbound_lanes * self.lane_m

    @property
    def west_kerb(self) -> float:
        return -self.northbound_lanes * self.lane_m

    @property
    def side_kerb(self) -> float:
        return self.side_lanes * self.lane_m

    @property
    def stop_y(self) -> float:
        """Where the north arm's stop line lies."""
        return self.side_kerb + CORNER_M

    @property
    def cycle_s(self) -> int:
        return sum(self.greens_s) + len(PHASES) * (AMBER_S + ALL_RED_S)

    @property
    def green_start_s(self) -> int:
        """When the north arm's green starts. A cycle starts with its red."""
        return self.cycle_s - AMBER_S - self.greens_s[-1]

    def aspect(self, time_s: float) -> str:
        """Return what the north arm's signal shows."""
        into = time_s % self.cycle_s
        return "red" if into < self.green_start_s else "green" if into < self.cycle_s - AMBER_S else "amber"


class Trip(NamedTuple):
    depart_s: float
    model: str
    arm: str
    turn: str


class Pose(NamedTuple):
    trip: int  # index into the trips
    x: float  # of the middle of the vehicle's front
    y: float
    heading: float  # radians anticlockwise from east
    speed: float  # m/s


def simulate(junction: Junction, trips: list[Trip], seconds: float, seed: int) -> list[list[Pose]]:
    """Return the vehicles on the road at every step. Trips are in order of departure."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "nodes.xml").write_text(_nodes(junction))
        (folder / "edges.xml").write_text(_edges(junction))
        (folder / "routes.xml").write_text(_routes(trips))
        _run(folder, "netconvert -n nodes.xml -e edges.xml -o net.xml --lefthand --no-turnarounds --offset.disable-normalization")
        (folder / "signal.xml").write_text(_signal(junction, ET.parse(folder / "net.xml").getroot()))
        _run(
            folder,
            f"sumo -n net.xml -r routes.xml -a signal.xml --step-length {STEP_S} --lateral-resolution 0.5 --end {seconds} "
            f"--seed {seed} --collision.action none --fcd-output fcd.xml --fcd-output.attributes x,y,angle,speed",
        )
        steps = []
        for _, element in ET.iterparse(folder / "fcd.xml"):
            if element.tag == "timestep":
                steps.append([_pose(vehicle.attrib) for vehicle in element])
                element.clear()
        return steps


def _run(folder: Path, command: str) -> None:
    subprocess.run([*command.split(), "-X", "never", "-W"], cwd=folder, check=True, stdout=subprocess.DEVNULL)


def _pose(v: dict[str, str]) -> Pose:
    return Pose(int(v["id"]), float(v["x"]), float(v["y"]), math.radians(90 - float(v["angle"])), float(v["speed"]))


def _nodes(j: Junction) -> str:
    west, east = j.west_kerb - CORNER_M, j.east_kerb + CORNER_M
    outline = f"{west},{j.stop_y} {east},{j.stop_y} {east},{-j.stop_y} {west},{-j.stop_y}"
    ends = "".join(f'<node id="{arm}" x="{x * ARM_M}" y="{y * ARM_M}"/>' for arm, (x, y) in ARMS.items())
    return f'<nodes><node id="centre" x="0" y="0" type="traffic_light" shape="{outline}"/>{ends}</nodes>'


def _edges(j: Junction) -> str:
    lanes = {"north": (j.southbound_lanes, j.northbound_lanes), "south": (j.northbound_lanes, j.southbound_lanes)}
    edges = ""
    for arm in ARMS:
        entry, leaving = lanes.get(arm, (j.side_lanes, j.side_lanes))
        edges += f'<edge id="from-{arm}" from="{arm}" to="centre" numLanes="{entry}" width="{j.lane_m}" speed="10"/>'
        edges += f'<edge id="to-{arm}" from="centre" to="{arm}" numLanes="{leaving}" width="{j.lane_m}" speed="10"/>'
    return f"<edges>{edges}</edges>"


def _routes(trips: list[Trip]) -> str:
    arms = list(ARMS)
    types = "".join(
        f'<vType id="{name}" length="{2 * m.shape.half_size[0]}" width="{2 * m.shape.half_size[1]}" speedDev="0.12" '
        f"{_DRIVING[m.vehicle_class]}/>"
        for name, m in models().items()
    )
    vehicles = "".join(
        f'<vehicle id="{i}" type="{t.model}" depart="{t.depart_s:.1f}" departLane="best" departPosLat="random" departSpeed="max">'
        f'<route edges="from-{t.arm} to-{arms[(arms.index(t.arm) + TURNS[t.turn]) % 4]}"/></vehicle>'
        for i, t in enumerate(trips)
    )
    return f"<routes>{types}{vehicles}</routes>"


def _signal(j: Junction, net: ET.Element) -> str:
    links = {int(c.attrib["linkIndex"]): c.attrib["from"].removeprefix("from-") for c in net.iterfind("connection[@tl]")}
    phases = ""
    for arms, green_s in zip(PHASES, j.greens_s, strict=True):
        for light, seconds in (("r", ALL_RED_S), ("G", green_s), ("y", AMBER_S)):
            state = "".join(light if links[i] in arms else "r" for i in sorted(links))
            phases += f'<phase duration="{seconds}" state="{state}"/>'
    return f'<additional><tlLogic id="centre" type="static" programID="fixed">{phases}</tlLogic></additional>'
