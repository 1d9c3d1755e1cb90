"""The usual Python way to count, for comparison: YOLOX-Nano on every whole frame, ByteTrack and a LineZone.

Usage: recipe.py MODEL count SITE VIDEO -o OUT. It writes crossings.csv as cacah does, so one scorer serves both.
"""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import onnxruntime
import supervision
import yaml

SIDE = 416
CLASSES = {1: "UM", 2: "LV", 3: "MC", 5: "HV", 7: "HV"}  # by COCO's numbers
CELLS = np.array([(x, y, stride) for stride in (8, 16, 32) for y in range(SIDE // stride) for x in range(SIDE // stride)])


def detect(session: Any, frame: Any) -> Any:
    scale = SIDE / max(frame.shape[:2])
    small = cv2.resize(frame, None, fx=scale, fy=scale)
    padded = np.full((1, 3, SIDE, SIDE), 114, np.float32)
    padded[0, :, : small.shape[0], : small.shape[1]] = small.transpose(2, 0, 1)
    rows = session.run(None, {session.get_inputs()[0].name: padded})[0][0]
    kinds, scores = rows[:, 5:].argmax(1), rows[:, 4] * rows[:, 5:].max(1)
    kept = (scores > 0.1) & np.isin(kinds, list(CLASSES))
    rows, cells = rows[kept], CELLS[kept]
    centres, halves = (rows[:, :2] + cells[:, :2]) * cells[:, 2:], np.exp(rows[:, 2:4]) * cells[:, 2:] / 2
    boxes = np.hstack([centres - halves, centres + halves]) / scale
    return supervision.Detections(boxes, confidence=scores[kept], class_id=kinds[kept]).with_nms(0.45, class_agnostic=True)


def crossings(model: str, line: dict[str, Any], video: str) -> Iterator[list[object]]:
    session, capture = onnxruntime.InferenceSession(model), cv2.VideoCapture(video)
    tracker = supervision.ByteTrack(frame_rate=round(capture.get(cv2.CAP_PROP_FPS)))
    (x0, y0), (x1, y1), (x, y) = line["from"], line["to"], line["towards"]
    zone = supervision.LineZone(supervision.Point(x0, y0), supervision.Point(x1, y1), [supervision.Position.BOTTOM_CENTER])
    directions = ("forward", "reverse") if (x1 - x0) * (y - y0) < (y1 - y0) * (x - x0) else ("reverse", "forward")
    while (frame := capture.read()[1]) is not None:
        tracked = tracker.update_with_detections(detect(session, frame))
        for direction, crossed in zip(directions, zone.trigger(tracked), strict=True):
            for box, kind in zip(tracked.xyxy[crossed], tracked.class_id[crossed], strict=True):
                yield [capture.get(cv2.CAP_PROP_POS_MSEC) / 1000, direction, CLASSES[kind], (box[0] + box[2]) / 2, box[3]]


def main() -> None:
    model, _, site, video, _, out = sys.argv[1:]
    Path(out).mkdir(parents=True, exist_ok=True)
    with Path(out, "crossings.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["time_s", "direction", "class", "x", "y"])
        table.writerows(crossings(model, yaml.safe_load(Path(site).read_text())["lines"][0], video))


if __name__ == "__main__":
    main()
