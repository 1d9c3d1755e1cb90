"""The benchmark's videos, made from short real clips."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

# Darker and noisier, as a camera is after dusk, and encoded as such a camera does.
NIGHT = ["-vf", "eq=gamma=0.45:saturation=0.5,noise=alls=7:allf=t", "-r", "30", "-pix_fmt", "yuv420p", "-c:v", "libx264"]
NIGHT += ["-preset", "veryfast", "-b:v", "3M", "-g", "60"]


@dataclass(frozen=True)
class Video:
    name: str
    path: Path
    site: Path


def make_videos(footage: Path, folder: Path) -> tuple[list[Video], Video]:
    """Return the videos to compare on, and a tenth of the first."""
    busy, small = footage / "vn-discharge-1080p", footage / "hanoi-cuanam"
    clip = busy / "clip.mp4"
    # The median over the clip is its road without the traffic.
    road = _ffmpeg(folder / "road.png", "-i", clip, "-vf", "fps=3,tmedian=radius=14", "-frames:v", "1")
    empty = _ffmpeg(folder / "empty.mp4", "-framerate", "30", "-loop", "1", "-i", road, "-t", "10", *NIGHT)
    passing = _ffmpeg(folder / "passing.mp4", "-ss", "6", "-i", clip, "-t", "3", "-an", *NIGHT)
    compared = [
        Video("Busy 1080p30", _join(folder / "busy.mp4", [clip] * 20), busy / "site.yaml"),
        Video("Busy 640x480, 6 frames/s", _join(folder / "small.mp4", [small / "clip.mp4"] * 3), small / "site.yaml"),
        Video("Near-empty night 1080p30", _join(folder / "night.mp4", [*[empty] * 3, passing, *[empty] * 3] * 3), busy / "site.yaml"),
    ]
    return compared, Video("A tenth of busy 1080p30", _join(folder / "tenth.mp4", [clip] * 2), busy / "site.yaml")


def _join(path: Path, parts: list[Path]) -> Path:
    listing = path.with_suffix(".txt")
    listing.write_text("".join("file '{}'\n".format(str(part.resolve()).replace("'", r"'\''")) for part in parts))
    return _ffmpeg(path, "-f", "concat", "-safe", "0", "-i", listing, "-an", "-c", "copy")


def _ffmpeg(path: Path, *arguments: str | Path) -> Path:
    if not path.exists():
        pending = path.with_stem("pending")
        subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-y", *arguments, pending], check=True)
        pending.replace(path)
    return path
