"""The sample survey: half an hour at one junction, with a camera on its north arm."""

import subprocess
from datetime import datetime, timedelta
from pathlib import Path

import cv2
import numpy as np

from . import truth
from .camera import Camera, Picture
from .demand import arrivals
from .render import Light
from .scene import Scene
from .scenery import LAMP_HEIGHTS_M, signal_head
from .traffic import STEP_S, Junction, Pose, Trip, simulate

SEED = 1
START = datetime.fromisoformat("2026-03-02T07:00:00+07:00")
SECONDS = 1800
JUNCTION = Junction(southbound_lanes=2, northbound_lanes=1, side_lanes=1, lane_m=3.25, greens_s=(13, 16, 31))
CAMERA = Camera(position=(2.5, -25, 17), target=(2.5, 9.1, 0), focal_px=730, size=(640, 480))
LIGHT = Light.of(azimuth_deg=125, elevation_deg=58, direct=0.3)

_NORTH_PER_HOUR = (1050, 1300, 1550, 1700, 1400, 1100)  # five minutes each, so that the queue rises and falls
_OTHERS_PER_HOUR = {"east": 220, "south": 200, "west": 240}
_CLASSES = {"MC": 0.73, "LV": 0.23, "HV": 0.025, "UM": 0.015}
_WARM_UP_S = JUNCTION.cycle_s
_ZONE_M = 49.0  # holds the longest queue; a longer zone would make the detector enlarge the picture


def write(folder: Path, video: bool) -> None:
    rng = np.random.default_rng(SEED)
    trips = _trips(rng)
    steps = simulate(JUNCTION, trips, _WARM_UP_S + SECONDS, SEED)
    first = round(_WARM_UP_S / STEP_S)
    truth.Truth(JUNCTION, trips, steps, first).write(folder, START)
    (folder / "site.yaml").write_text(_site())
    if video:
        _encode(Scene(JUNCTION, trips, CAMERA, LIGHT, rng), steps[first:], folder / "north.mp4")


def _trips(rng: np.random.Generator) -> list[Trip]:
    end = _WARM_UP_S + SECONDS
    edges = np.linspace(0, end, len(_NORTH_PER_HOUR) + 1)
    trips = []
    for i, flow in enumerate(_NORTH_PER_HOUR):
        trips += arrivals(rng, "north", (edges[i], edges[i + 1]), flow, _CLASSES, {"left": 0.2, "straight": 0.62, "right": 0.18})
    # East and west share a phase, which is a protected one only while neither turns right.
    for arm, flow in _OTHERS_PER_HOUR.items():
        trips += arrivals(rng, arm, (0, end), flow, _CLASSES, {"left": 0.25, "straight": 0.75})
    return sorted(trips)


def _encode(scene: Scene, steps: list[list[Pose]], path: Path) -> None:
    command = (
        f"ffmpeg -v error -y -f rawvideo -pix_fmt bgr24 -s {CAMERA.size[0]}x{CAMERA.size[1]} -r {1 / STEP_S:g} -i - "
        "-c:v libx264 -preset slow -crf 29 -g 300 -threads 1 -pix_fmt yuv420p -movflags +faststart"
    )
    with subprocess.Popen([*command.split(), path], stdin=subprocess.PIPE) as ffmpeg:
        assert ffmpeg.stdin
        for i, poses in enumerate(steps):
            picture, _ = scene.draw(poses, i * STEP_S)
            _caption(picture, START + timedelta(seconds=i * STEP_S))
            ffmpeg.stdin.write(picture.data)
    if ffmpeg.returncode:
        raise subprocess.CalledProcessError(ffmpeg.returncode, command)


def _caption(picture: Picture, time: datetime) -> None:
    picture[:38, :256] = 24
    for y, text in ((16, "RENDERED - NOT REAL FOOTAGE"), (32, f"SUMO simulation  {time:%H:%M:%S}")):
        cv2.putText(picture, text, (6, y), cv2.FONT_HERSHEY_SIMPLEX, 0.48, (255, 255, 255), 1, cv2.LINE_AA)


def _pixel(x: float, y: float, z: float = 0) -> list[float]:
    return [round(float(v), 1) for v in CAMERA.project([x, y, z])]


def _site() -> str:
    j, px = JUNCTION, _pixel
    inner, outer, middle = -0.4, j.east_kerb + 0.6, j.east_kerb / 2
    stop, far, zone_end = j.stop_y, j.stop_y + truth.TRAP_M, j.stop_y + _ZONE_M
    east, south, west, side = j.east_kerb + 2.5, -j.side_kerb - 1.5, j.west_kerb - 2, j.side_kerb + 0.7
    ground = "\n".join(f"  - {{pixel: {px(x, stop + y)}, metres: [{x:g}, {y:g}]}}" for x in (0, j.east_kerb) for y in (0, truth.TRAP_M))
    pole = signal_head(j, "red")
    head = px(pole.x - 0.3, pole.y, LAMP_HEIGHTS_M["red"] + 0.3) + px(pole.x + 0.3, pole.y, LAMP_HEIGHTS_M["green"] - 0.3)
    return f"""\
# The camera on the north arm of the rendered junction. Points are pixels of north.mp4.
start: {START.isoformat()}
frame: {list(CAMERA.size)}
lines:
  - {{name: stop, from: {px(inner, stop)}, to: {px(outer, stop)}, towards: {px(middle, stop - 2)}}}
  - {{name: upstream, from: {px(inner, far)}, to: {px(outer, far)}, towards: {px(middle, far - 10)}}}
  - {{name: east, from: {px(east, side)}, to: {px(east, -side)}, towards: {px(east + 1, 0)}}}
  - {{name: south, from: {px(inner, south)}, to: {px(outer, south)}, towards: {px(middle, south - 1)}}}
  - {{name: west, from: {px(west, side)}, to: {px(west, -side)}, towards: {px(west - 1, 0)}}}
ground:
{ground}
traps:
  - {{name: approach, entry: upstream, exit: stop, length_m: {truth.TRAP_M:g}}}
movements:
  - {{entry: stop, exit: east, turn: left}}
  - {{entry: stop, exit: south, turn: straight}}
  - {{entry: stop, exit: west, turn: right}}
queues:
  - name: north
    stop_line: stop
    zone: {[px(inner, stop), px(outer, stop), px(outer, zone_end), px(inner, zone_end)]}
    signal: {{head: {head}}}
"""
