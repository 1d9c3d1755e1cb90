"""The benchmark's videos, made from short real clips."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

# As a camera records: H.264 at 3 Mbit/s with a key frame every two seconds.
DAY = ["-an", "-r", "30", "-pix_fmt", "yuv420p", "-c:v", "libx264", "-preset", "veryfast", "-b:v", "3M", "-g", "60"]
NIGHT = ["-vf", "eq=gamma=0.45:saturation=0.5,noise=alls=7:allf=t", *DAY]


@dataclass(frozen=True)
class Video:
    name: str
    path: Path
    site: Path


def make_videos(footage: Path, folder: Path) -> tuple[list[Video], Video]:
    """Return the videos to compare on, and a tenth of the first."""
    busy, small = footage / "vn-discharge-1080p", footage / "hanoi-cuanam"
    clip = busy / "clip.mp4"
    day = _ffmpeg(folder / "day.mp4", "-i", clip, *DAY)
    # The median over the clip is its road without the traffic.
    road = _ffmpeg(folder / "road.png", "-i", clip, "-vf", "fps=3,tmedian=radius=14", "-frames:v", "1")
    empty = _ffmpeg(folder / "empty.mp4", "-framerate", "30", "-loop", "1", "-i", road, "-t", "10", *NIGHT)
    passing = _ffmpeg(folder / "passing.mp4", "-ss", "6", "-i", clip, "-t", "3", *NIGHT)
    compared = [
        Video("Busy 1080p30", _repeat(folder / "busy.mp4", day, 20), busy / "site.yaml"),
        Video("Busy 640x480, 6 frames/s", _repeat(folder / "small.mp4", small / "clip.mp4", 3), small / "site.yaml"),
        Video("Near-empty night 1080p30", _join(folder / "night.mp4", [*[empty] * 3, passing, *[empty] * 3] * 3), busy / "site.yaml"),
    ]
    return compared, Video("A tenth of busy 1080p30", _repeat(folder / "tenth.mp4", day, 2), busy / "site.yaml")


def _repeat(path: Path, clip: Path, times: int) -> Path:
    return _ffmpeg(path, "-stream_loop", str(times - 1), "-i", clip, "-an", "-c", "copy")


def _join(path: Path, parts: list[Path]) -> Path:
    listing = path.with_suffix(".txt")
    listing.write_text("".join("file '{}'\n".format(str(part.resolve()).replace("'", r"'\''")) for part in parts))
    return _ffmpeg(path, "-f", "concat", "-safe", "0", "-i", listing, "-an", "-c", "copy")


def _ffmpeg(path: Path, *arguments: str | Path) -> Path:
    if not path.exists():
        pending = path.with_stem("pending")
        subprocess.run(["ffmpeg", "-nostdin", "-xerror", "-v", "error", "-y", *arguments, pending], check=True)
        pending.replace(path)
    return path
