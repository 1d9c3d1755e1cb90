"""Run a scenario in SUMO.

SUMO's traffic keeps right. Its world is mirrored into the site's, where traffic keeps left.
"""

import math
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import NamedTuple

from .scenarios import AMBER_S, CLASSES, SIZE, STEP_S, Scenario

DRIVERS = {
    "MC": 'vClass="motorcycle" minGap="0.5" minGapLat="0.25" accel="2.6" tau="0.7" latAlignment="arbitrary" lcPushy="0.6"',
    "LV": 'vClass="passenger" minGap="1.2" accel="1.9" tau="1.0"',
    "HV": 'vClass="bus" minGap="1.8" accel="1.0" tau="1.3"',
}
CROSS_FLOW = 500  # vehicles an hour that pass through a crossroads during the approach's red
SIGHT_M = 130


class Vehicle(NamedTuple):
    """A vehicle at one instant. Its place is the middle of its front."""

    name: str
    kind: str
    route: str  # left, straight, right or cross
    x: float
    y: float
    heading: float  # radians from the approach's direction, towards greater x
    speed: float


class Traffic(NamedTuple):
    """What SUMO reports."""

    steps: list[list[Vehicle]]
    time_loss: float  # mean seconds that a vehicle lost between the zone's far end and the stop line


def run(scenario: Scenario) -> Traffic:
    """Simulate the scenario."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        network = build_network(scenario, folder)
        lane = network.findall("edge[@id='in']/lane")[0]
        stop_line = float(lane.attrib["shape"].split()[-1].split(",")[0])
        (folder / "routes.xml").write_text(routes(scenario))
        (folder / "more.xml").write_text(f"<additional>{signal(scenario, network)}{meter(scenario)}</additional>")
        call(
            f"sumo -n net.xml -r routes.xml -a more.xml --step-length {STEP_S} --lateral-resolution 0.4 "
            f"--end {scenario.seconds} --seed {scenario.seed} --collision.action none "
            "--fcd-output places.xml --fcd-output.attributes x,y,angle,speed",
            folder,
        )
        lost = ET.parse(folder / "meter.xml").findall("interval")[0].attrib["meanTimeLoss"]
        return Traffic(read_steps(folder / "places.xml", stop_line), float(lost))


def call(command: str, folder: Path) -> None:
    """Run one of SUMO's programs, without its online validation."""
    subprocess.run([*command.split(), "-X", "never", "-W"], cwd=folder, check=True, capture_output=True)


def build_network(scenario: Scenario, folder: Path) -> ET.Element:
    """Write net.xml and return it."""
    nodes = {"far": (-400, 0), "ahead": (80, 0)}
    edges = {"in": ("far", "j"), "straight": ("j", "ahead")}
    if scenario.turns:
        nodes |= {"kerb": (0, -60), "other": (0, 150)}
        edges |= {"left": ("j", "kerb"), "right": ("j", "other"), "side": ("other", "j")}
    (folder / "nodes.xml").write_text(
        f'<nodes><node id="j" x="0" y="0" type="traffic_light" radius="{4 if scenario.turns else 0}"/>'
        + "".join(f'<node id="{name}" x="{x}" y="{y}"/>' for name, (x, y) in nodes.items())
        + "</nodes>"
    )
    (folder / "edges.xml").write_text(
        "<edges>"
        + "".join(f'<edge id="{name}" from="{a}" to="{b}" numLanes="2" width="3.5" speed="11"/>' for name, (a, b) in edges.items())
        + "</edges>"
    )
    call("netconvert -n nodes.xml -e edges.xml -o net.xml --offset.disable-normalization --no-turnarounds", folder)
    return ET.parse(folder / "net.xml").getroot()


def routes(scenario: Scenario) -> str:
    """Return the vehicle types and their random arrivals."""
    flows = {"straight": ("in", "straight", float(scenario.flow))}
    if scenario.turns:
        left, right = scenario.turns
        flows = {
            name: ("in", name, scenario.flow * share) for name, share in (("left", left), ("straight", 1 - left - right), ("right", right))
        } | {"cross": ("side", "left", CROSS_FLOW)}
    types = (f'<vType id="{kind}" length="{SIZE[kind][0]}" width="{SIZE[kind][1]}" speedDev="0.15" {DRIVERS[kind]}/>' for kind in CLASSES)
    arrivals = (
        f'<flow id="{kind}.{name}" type="{kind}" from="{start}" to="{end}" begin="0" end="{scenario.seconds}" '
        f'departLane="random" departPosLat="random" departSpeed="max" period="exp({flow * share / 3600})"/>'
        for name, (start, end, flow) in flows.items()
        for kind, share in zip(CLASSES, scenario.shares, strict=True)
    )
    return f"<routes>{''.join(types)}{''.join(arrivals)}</routes>"


def signal(scenario: Scenario, network: ET.Element) -> str:
    """Return the signal's program. The side street has its green inside the approach's red."""
    links = sorted(network.findall("connection[@tl='j']"), key=lambda link: int(link.attrib["linkIndex"]))
    phases = ""
    for red, green in scenario.plans:
        for seconds, ours, side in (
            (3, "r", "r"),
            (red - AMBER_S - 6, "r", "G"),
            (AMBER_S, "r", "y"),
            (3, "r", "r"),
            (green, "G", "r"),
            (AMBER_S, "y", "r"),
        ):
            state = "".join(ours if link.attrib["from"] == "in" else side for link in links)
            phases += f'<phase duration="{seconds}" state="{state}"/>'
    return f'<tlLogic id="j" type="static" programID="p">{phases}</tlLogic>'


def meter(scenario: Scenario) -> str:
    """Return SUMO's own detector of the time lost in the zone."""
    gates = "".join(f'<detEntry lane="in_{lane}" pos="{-scenario.zone}"/><detExit lane="in_{lane}" pos="-0.1"/>' for lane in (0, 1))
    return f'<e3Detector id="zone" period="{scenario.seconds}" file="meter.xml">{gates}</e3Detector>'


def read_steps(path: Path, stop_line: float) -> list[list[Vehicle]]:
    """Return the vehicles within sight at every step."""
    steps = []
    for _, step in ET.iterparse(path):
        if step.tag != "timestep":
            continue
        vehicles = []
        for row in (vehicle.attrib for vehicle in step):
            x, y = -float(row["y"]), stop_line - float(row["x"])
            if max(abs(x), y) < SIGHT_M:
                kind, route, _ = row["id"].split(".")
                heading = math.radians(float(row["angle"]) - 90)
                vehicles.append(Vehicle(row["id"], kind, route, x, y, heading, float(row["speed"])))
        steps.append(vehicles)
        step.clear()
    return steps
