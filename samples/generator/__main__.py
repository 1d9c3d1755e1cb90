"""Render the sample survey, or labelled stills of other scenes. Needs SUMO and ffmpeg."""

import argparse
from pathlib import Path

import cv2

from . import stills, survey


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m samples.generator", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    sample = commands.add_parser("survey", help="the sample's video, site file, count sheet and truth")
    sample.add_argument("folder", type=Path)
    sample.add_argument("--no-video", action="store_true", help="write everything but the video")
    still = commands.add_parser("stills", help="labelled pictures for training a detector")
    still.add_argument("folder", type=Path)
    still.add_argument("--count", type=int, default=500)
    still.add_argument("--seed", type=int, default=100)
    args = parser.parse_args()
    cv2.setNumThreads(1)  # the pieces are too small to share out
    if args.command == "survey":
        survey.write(args.folder, video=not args.no_video)
    else:
        stills.write(args.folder, args.count, args.seed)


if __name__ == "__main__":
    main()
