"""What only the user knows is asked, and remembered answers do no harm to other files."""

import numpy as np
import pytest

from processing._errors import InputError, NeedsInput
from processing._readers import read
from processing._readers.labels import site_of
from tests.support.recording_files import clinic_values, plain_rows, signals, timed_rows, values_of, write_csv

VALUES = signals()
TIME_S = np.arange(len(VALUES)) / 128


def questions_about(path, **answers):
    with pytest.raises(NeedsInput) as asked:
        read(path, **answers)
    assert asked.value.preview
    return asked.value.questions


def renamed(tmp_path, old, new):
    rows = timed_rows()
    return write_csv(tmp_path / "a.csv", [[name.replace(old, new) for name in rows[0]], *rows[1:]])


@pytest.mark.parametrize(
    ("label", "site"),
    [
        *dict.fromkeys(("Left Foot", "LEFTFOOT", "foot_l", "Fuß links", "imu 3 left foot"), "left_foot").items(),
        *{"Chest": "sternum", "L4/L5": "lumbar", "Right Ankle": "right_shank", "wrist_r": "unused"}.items(),
        *dict.fromkeys(("Tibia", "Upper", "Trunk", "LF", "Foot", "Static", "left foot broken", "")).items(),
    ],
)
def test_only_a_label_that_leaves_no_doubt_gives_a_site(label, site):
    assert site_of(label) == site


def test_an_unknown_label_is_asked_with_a_suggestion(tmp_path):
    path = renamed(tmp_path, "Sternum", "Trunk")
    [question] = questions_about(path)
    assert (question.kind, question.subject, question.suggestion) == ("placement", "Trunk", "sternum")
    assert read(path, placement={"trunk": "sternum"}).by_site["sternum"].label == "Trunk"
    assert "sternum" not in read(path, placement={"Trunk": "unused"}).by_site


def test_two_sensors_on_one_site_are_both_asked_about(tmp_path):
    questions = questions_about(renamed(tmp_path, "Sternum", "Lumbar"))
    assert [question.subject for question in questions] == ["S13578 Lumbar", "S13579 Lumbar"]


def test_labels_can_be_exchanged_but_not_put_on_no_site(tmp_path):
    path = write_csv(tmp_path / "a.csv", timed_rows())
    assert read(path, placement={"Sternum": "lumbar", "Lumbar": "sternum"}).by_site["lumbar"].label == "Sternum"
    with pytest.raises(InputError, match="“nose” is no sensor site"):
        read(path, placement={"Sternum": "nose"})


@pytest.mark.parametrize("header", [[list("ABCDEFG")], []], ids=["unknown names", "no names"])
def test_unknown_columns_are_asked_and_the_suggestions_read_the_file(header, tmp_path):
    path = write_csv(tmp_path / "a.csv", header + plain_rows(VALUES, TIME_S)[1:])
    questions = questions_about(path)
    assert all(question.suggestion in dict(question.choices) for question in questions)
    recording = read(path, columns={question.subject: question.suggestion for question in questions})
    assert (recording.rate_hz, list(recording.by_site)) == (128, ["lumbar"])
    np.testing.assert_allclose(values_of(recording), VALUES)


def test_one_misspelt_column_is_asked(tmp_path):
    path = renamed(tmp_path, "S13579_Lumbar_Acc1", "Spalte8")
    [question] = questions_about(path)
    assert (question.subject, question.suggestion) == ("Spalte8", "Lumbar_acc_y")
    np.testing.assert_allclose(values_of(read(path, columns={"Spalte8": question.suggestion})), clinic_values())


def test_a_sensor_that_lacks_a_column_is_left_out_and_that_is_said(tmp_path):
    recording = read(write_csv(tmp_path / "a.csv", [row[:-1] for row in timed_rows()]))
    assert [(finding.code, finding.severity) for finding in recording.findings] == [("sensor_incomplete", "warning")]


def test_answers_for_other_files_change_nothing(tmp_path):
    rows = [[*row, 1.0, 2.0] if number else [*row, "A", "B"] for number, row in enumerate(timed_rows())]
    answers = {"rate_hz": 60, "placement": {"Phone": "lumbar"}, "columns": {"A": "time", "B": "lumbar_acc_x", "C": "x"}}
    recording = read(write_csv(tmp_path / "a.csv", rows), **answers)
    assert (recording.rate_hz, recording.findings) == (128, ())
    np.testing.assert_allclose(values_of(recording), clinic_values())


def test_the_preview_leaves_out_title_rows(tmp_path):
    rows = [["Patient: Erika Beispiel"], *(row[1:] for row in timed_rows())]
    with pytest.raises(NeedsInput) as asked:
        read(write_csv(tmp_path / "a.csv", rows))
    assert asked.value.preview[0][0] == "S13578_Sternum_Acc0"
