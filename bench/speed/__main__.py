"""Times cacah, bare decoding and the usual Python recipe on the same files and cores, and scores both counters."""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from .meter import Cost, measure
from .videos import Video, make_videos

STAGES = ("open_s", "plan_s", "scan_s", "count_s", "write_s", "decoder_cpu_s", "detect_s")


def count(program: Path, video: Video) -> tuple[Cost, dict[str, Any]]:
    """Count into a fresh folder, and return the cost and run.json if there is one."""
    with tempfile.TemporaryDirectory() as scratch:
        cost = measure(program, "count", video.site, video.path, "-o", Path(scratch, "out"))
        record = Path(scratch, "out", "run.json")
        return cost, json.loads(record.read_text()) if record.exists() else {}


def compare(cacah: Path, recipe: Path, video: Video) -> Cost:
    decoding = measure("ffmpeg", "-i", video.path, "-f", "null", "-")
    ours, run = count(cacah, video)
    theirs, _ = count(recipe, video)
    print(f"\n{video.name}, {run['duration_s']:.0f} s")
    for name, cost in (("ffmpeg", decoding), ("cacah", ours), ("recipe", theirs)):
        print(
            f"  {name:7}{cost.seconds:7.1f} s {cost.cpu_seconds:7.1f} s CPU {cost.seconds / decoding.seconds:7.2f} x ffmpeg's time"
            f"{run['duration_s'] / cost.seconds:7.1f} x real time {cost.megabytes:5.0f} MB"
        )
    detected = run["inputs"][0]["frames_detected"]
    print(f"  cacah is {theirs.seconds / ours.seconds:.1f} times as fast as the recipe; it detected {detected} frames")
    print("  " + ", ".join(f"{stage} {run['timing'][stage]:.1f}" for stage in STAGES), flush=True)
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.speed", description=__doc__)
    parser.add_argument("cacah", type=Path)
    parser.add_argument("shared", type=Path, help="the folder with footage/, models/ and tools/score.py")
    parser.add_argument("work", type=Path, help="where the videos are kept")
    options = parser.parse_args()
    footage = options.shared / "footage"
    if not footage.is_dir():
        parser.error(f"{footage} is missing; the benchmark needs the reference footage, which is not ours to publish")
    options.work.mkdir(parents=True, exist_ok=True)
    recipe = options.work / "recipe"
    words = [sys.executable, Path(__file__).with_name("recipe.py"), options.shared / "models" / "yolox_nano.onnx"]
    recipe.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
    recipe.chmod(0o755)

    videos, tenth = make_videos(footage, options.work)
    print(f"{len(os.sched_getaffinity(0))} cores; load {os.getloadavg()[0]:.1f} at the start")
    short, _ = count(options.cacah, tenth)
    long, *_ = (compare(options.cacah, recipe, video) for video in videos)
    time, memory = long.seconds / short.seconds, long.megabytes / short.megabytes
    print(f"\nTen times the video: {time:.1f} times the time, {memory:.2f} times the memory\n")
    for name, program in (("cacah", options.cacah), ("recipe", recipe)):
        command = [sys.executable, options.shared / "tools" / "score.py", program, *sorted(footage.glob("*/"))]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        print(f"{name:7}{(run.stdout + run.stderr).splitlines()[-1]}", flush=True)


if __name__ == "__main__":
    main()
