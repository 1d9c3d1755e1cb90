import cv2
import numpy as np
import onnxruntime
import pytest
import torch

from cacah_training.__main__ import main
from cacah_training.crops import Crops
from cacah_training.cutouts import HEIGHT, PEDESTRIAN_TRUST, Cutout, paste_pedestrians
from cacah_training.export import SCORE_SHIFT, SCORE_SLOPE, export_float, from_onnx
from cacah_training.manifest import InputError, read_manifest
from cacah_training.network import Detector
from cacah_training.pedestrians import MOTORCYCLE, PERSON, _walkers
from cacah_training.stills import BOX, is_class, read_stills
from cacah_training.train import as_batch, train
from cacah_training.validation import Outcomes, judge


@pytest.fixture
def manifest(tmp_path):
    """Four black pictures, each with one white vehicle."""
    for folder in ("images", "labels"):
        (tmp_path / "own" / folder).mkdir(parents=True)
    for i in range(4):
        picture = np.zeros((320, 480, 3), np.uint8)
        picture[100:160, 60 + 80 * i : 100 + 80 * i] = 255
        cv2.imwrite(str(tmp_path / f"own/images/{i}.png"), picture)
        (tmp_path / f"own/labels/{i}.txt").write_text(f"0 {(80 + 80 * i) / 480} {130 / 320} {40 / 480} {60 / 320}\n")
    path = tmp_path / "manifest.yaml"
    path.write_text("train:\n  - {name: own, folder: own, classes: [LV]}\n")
    return path


def crops_of(manifest):
    return Crops(read_manifest(manifest, manifest.parent).train)


def test_boxes_stay_on_their_vehicles(manifest, monkeypatch):
    monkeypatch.setattr("cacah_training.crops.degrade", lambda picture, _: picture)
    crops, rng, whiteness = crops_of(manifest), np.random.default_rng(1), []
    for _ in range(60):
        crop = crops.draw(rng)
        for left, top, right, bottom in crop.labels[is_class(crop.labels, "LV"), BOX].round().astype(int):
            whiteness.append(crop.picture[top:bottom, left:right].mean() / 255)
    assert len(whiteness) > 60
    assert np.percentile(whiteness, 5) > 0.8


def test_a_stopped_run_ends_like_an_unbroken_one(manifest, tmp_path, monkeypatch):
    monkeypatch.setattr("cacah_training.train.BATCH", 2)
    crops = crops_of(manifest)

    def start():
        torch.manual_seed(0)
        return Detector()

    unbroken = train(crops, start, 3, tmp_path / "a.pt")
    train(crops, start, 2, tmp_path / "b.pt")
    resumed = train(crops, start, 3, tmp_path / "b.pt")
    torch.testing.assert_close(resumed.state_dict(), unbroken.state_dict())
    assert not torch.equal(resumed.head.weight, start().head.weight)


def test_export_and_import_keep_the_network(manifest, tmp_path):
    rng, crops = np.random.default_rng(0), crops_of(manifest)
    pictures = as_batch([crops.draw(rng) for _ in range(2)])
    model = Detector()
    with torch.no_grad():
        model(pictures)  # gives the normalisation something to fold
        wanted = model.eval()(pictures)
    export_float(model, tmp_path / "float.onnx")
    exported = onnxruntime.InferenceSession(tmp_path / "float.onnx").run(None, {"picture": pictures[:1].contiguous().numpy()})[0]
    exported[:, 0] = (exported[:, 0] - SCORE_SHIFT) / SCORE_SLOPE
    torch.testing.assert_close(torch.from_numpy(exported), wanted[:1], atol=1e-3, rtol=1e-3)
    torch.testing.assert_close(from_onnx(tmp_path / "float.onnx", pictures)(pictures), wanted, atol=1e-3, rtol=1e-3)


def test_fine_tuning_gives_a_model_that_cacah_runs(manifest, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("cacah_training.__main__.SAMPLE_CROPS", 4)
    manifest.write_text(manifest.read_text() + "validate:\n  - {name: again, folder: own, classes: [LV]}\n")
    export_float(Detector(), tmp_path / "start.onnx")
    main([str(manifest), "-o", str(tmp_path / "out"), "--steps", "1", "--start-from", str(tmp_path / "start.onnx")])
    assert "| again | LV | 4 | int8.onnx |" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{name: a, folder: own, classes: [car]}", "'car' is unknown"),
        ("{name: a, folder: own, classes: [LV], sharre: 2}", "unknown key 'sharre'"),
        ("{name: a, folder: own, classes: [LV], share: lots}", "share"),
        ("{name: a, folder: own, classes: [LV], pictures: '*'}", "pictures"),
        ("{name: a, folder: elsewhere, classes: [LV]}", "no labelled pictures"),
        ("{name: a, folder: own, classes: []}", "0.txt: line 1"),
    ],
)
def test_faults_are_named(manifest, entry, message):
    manifest.write_text(f"train:\n  - {entry}\n")
    with pytest.raises(InputError, match=message):
        read_stills(read_manifest(manifest, manifest.parent).train[0])


def test_each_label_is_found_once_and_open_labels_count_neither_way():
    labels = np.array([[0, 0, 1, 1, 0, 1, 0, 0, 0], [2, 0, 3, 1, 0, 1, 1, 0, 0], [4, 0, 5, 1, 0, 1, 0, 0, 0]], float)
    detections = np.array([[0, 0, 1, 1, 0.6, 2], [0, 0, 1, 0.9, 0.9, 2], [2, 0, 3, 1, 0.8, 2], [4, 0, 5, 1, 0.7, 3]])
    outcomes = judge(detections, labels, "LV")
    assert outcomes.at_score(0.5) == (0.5, 0.5)
    assert outcomes.recall_at(0.9) == 0.5
    assert Outcomes(0, np.zeros((0, 2))).at_score(0.5) == (None, None)


def test_only_people_clear_of_vehicles_are_walkers():
    walker, rider, driver, seated = [0, 0, 20, 60], [100, 0, 120, 60], [200, 0, 220, 60], [300, 0, 340, 60]
    scores = np.zeros((5, 80))
    scores[:4, PERSON], scores[4, MOTORCYCLE] = 0.9, 0.1
    found = _walkers(np.array([walker, rider, driver, seated, [95, 30, 125, 70]]), scores, np.array([[190, 0, 260, 70]]))
    assert [box.tolist() for box in found] == [walker]


def test_pasted_pedestrians_are_sure_background_and_spare_vehicles():
    picture, trust, rng = np.zeros((200, 200, 3), np.uint8), np.zeros((200, 200)), np.random.default_rng(0)
    person = Cutout(np.full((HEIGHT, 30, 3), 200, np.uint8), np.ones((HEIGHT, 30), np.float32))
    for _ in range(10):
        paste_pedestrians(picture, np.array([[0, 0, 100, 200]]), trust, [person], 40, rng)
    assert picture[:, 100:].any() and not picture[:, :96].any()
    assert ((trust == PEDESTRIAN_TRUST) == picture.any(2)).all()
