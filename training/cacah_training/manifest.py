"""The manifest: which data sets to use, where they are and what their labels mean."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import yaml

CLASSES = ("MC", "LV", "HV", "UM")
VERSION = 1
# How far an unlabelled patch can be trusted to be empty road, by the value of `missing_labels`.
BACKGROUND_TRUST = {"none": 1.0, "some": 0.95, "many": 0.5}


class InputError(Exception):
    """A fault in the user's files; the message names the place and the remedy."""


@dataclass(frozen=True)
class DataSet:
    """A folder of pictures with YOLO text labels."""

    name: str
    classes: list[str]  # by label id: MC, LV, HV, UM, a choice such as LV|HV, ignore or none
    folder: Path
    git: dict[str, str] | None = None
    credit: str = ""
    pictures: str = ""  # a regular expression for the start of their names
    shape: float | None = None  # true width over height, for pictures that were stretched
    longest_side: int = 960
    share: float = 10
    headless: bool = False  # motorcycle boxes leave out the rider's head
    missing_labels: str = "none"


@dataclass(frozen=True)
class Manifest:
    train: list[DataSet]
    validate: list[DataSet]


def read_manifest(path: Path, downloads: Path) -> Manifest:
    """Read the manifest at path. Sets that come from git belong in downloads."""
    try:
        content = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from error
    if not isinstance(content, dict) or not content.get("train"):
        raise InputError(f"{path}: no data sets; list them under `train:`")
    if content.get("version", VERSION) != VERSION:
        raise InputError(f"{path}: version {content['version']} is unknown; this recipe reads version {VERSION}")
    _refuse_unknown(content, {"version", "train", "validate"}, str(path))
    train, validate = (
        [_data_set(entry, f"{path}: {use}[{i}]", path.parent, downloads) for i, entry in enumerate(content.get(use) or [])]
        for use in ("train", "validate")
    )
    return Manifest(train, validate)


def _refuse_unknown(entry: dict[str, Any], known: set[str], place: str) -> None:
    if unknown := sorted(map(str, set(entry) - known)):
        raise InputError(f"{place}: unknown key {unknown[0]!r}; the keys are {', '.join(sorted(known))}")


def _data_set(entry: object, place: str, base: Path, downloads: Path) -> DataSet:
    if not isinstance(entry, dict) or not {"name", "classes"} <= set(entry) or not {"folder", "git"} & set(entry):
        raise InputError(f"{place}: give `name`, `classes`, and `folder` or `git`")
    _refuse_unknown(entry, {field.name for field in fields(DataSet)}, place)
    for meaning in entry["classes"]:
        if meaning not in ("ignore", "none") and not set(str(meaning).split("|")) <= set(CLASSES):
            raise InputError(f"{place}.classes: {meaning!r} is unknown; use MC, LV, HV, UM, a choice such as LV|HV, ignore or none")
    if entry.get("missing_labels", "none") not in BACKGROUND_TRUST:
        raise InputError(f"{place}.missing_labels: use one of {', '.join(BACKGROUND_TRUST)}")
    for key in ("shape", "longest_side", "share"):
        if key in entry and not (isinstance(entry[key], int | float) and 0 < entry[key] < 1e5):
            raise InputError(f"{place}.{key}: {entry[key]!r} is not a number above 0, such as 1.5")
    try:
        re.compile(entry.get("pictures", ""))
    except (re.error, TypeError) as error:
        raise InputError(f"{place}.pictures: {error}; give the start of the names, as a regular expression") from error
    folder = base / entry["folder"] if "folder" in entry else downloads / entry["git"]["commit"][:12]
    return DataSet(**entry | {"folder": folder})


def download(data_set: DataSet) -> None:
    """Fetch a set's folder from GitHub at its pinned commit, unless it is already here."""
    if data_set.git is None or data_set.folder.exists():
        return
    source = data_set.git
    data_set.folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=data_set.folder.parent) as scratch:
        for command in (
            ["init", "-q"],
            ["fetch", "-q", "--depth=1", f"https://github.com/{source['repository']}", source["commit"]],
            ["checkout", "-q", "FETCH_HEAD", "--", source["folder"]],
        ):
            if subprocess.run(["git", "-C", scratch, *command], check=False).returncode:
                raise InputError(
                    f"{data_set.name}: cannot fetch {source['repository']}; copy its {source['folder']!r} to {data_set.folder}"
                )
        Path(scratch, source["folder"]).rename(data_set.folder)
