"""From a manifest of data sets to float.onnx and int8.onnx. Run it again to go on after a stop."""

import argparse
import sys
from pathlib import Path

import numpy as np

from .crops import Crops
from .export import export_float, export_int8, from_onnx
from .manifest import InputError, download, read_manifest
from .pedestrians import find_pedestrians
from .thinning import from_imagenet
from .train import PEAK_RATE, as_batch, train
from .validation import validate

SAMPLE_CROPS = 48  # set the first weights, and the ranges of the quantised model


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m cacah_training", description=__doc__)
    parser.add_argument("manifest", type=Path)
    parser.add_argument("-o", "--out", type=Path, required=True, help="the folder for downloads, the checkpoint and the models")
    parser.add_argument("--steps", type=int, default=16500, help="batches of 8 crops (default: %(default)s)")
    parser.add_argument("--start-from", type=Path, metavar="FLOAT.onnx", help="fine-tune this model")
    parser.add_argument("--teacher", type=Path, metavar="YOLOX.onnx", help="yolox_nano or yolox_tiny, to find pedestrians to learn from")
    parser.add_argument("--beside", type=Path, action="append", default=[], metavar="MODEL.onnx", help="validate this model too")
    options = parser.parse_args(arguments)
    if options.steps < 1:
        parser.error("--steps must be at least 1")

    if options.teacher and not options.teacher.is_file():
        parser.error(f'{options.teacher} is missing; "cacah models get yolox_nano" downloads a teacher')

    out: Path = options.out
    manifest = read_manifest(options.manifest, out / "data")
    out.mkdir(parents=True, exist_ok=True)
    for data_set in manifest.train + manifest.validate:
        download(data_set)
    crops = Crops(manifest.train)
    if options.teacher:
        crops.pedestrians = find_pedestrians([still for stills in crops.stills for still in stills], options.teacher, out / "pedestrians")
    rng = np.random.default_rng(0)
    sample = as_batch([crops.draw(rng) for _ in range(SAMPLE_CROPS)])
    if options.start_from:
        model = train(crops, lambda: from_onnx(options.start_from, sample), options.steps, out / "checkpoint.pt", PEAK_RATE / 5)
    else:
        model = train(crops, lambda: from_imagenet(sample), options.steps, out / "checkpoint.pt")
    export_float(model, out / "float.onnx")
    export_int8(out / "float.onnx", sample, out / "int8.onnx")
    print(f"Done. Use it with: cacah count --model {out / 'int8.onnx'} ...")
    if manifest.validate:
        print(validate(manifest.validate, [out / "int8.onnx", *options.beside]))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
