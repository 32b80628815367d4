import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import check_grad

from processing import InputError
from processing._estimation import learners
from processing._estimation.estimating import estimate
from processing._estimation.evaluation import Sample
from processing._estimation.task import Example, Output, Task
from processing._estimation.training import Model, train
from processing._moments.task import MOMENTS
from processing._propulsion.task import FORCES
from processing._text import Text
from tests.support import lab_sets

WAVE = np.sin(np.linspace(0, 2 * np.pi, 101))
OUTPUT = Output(
    "y", ("x",), lambda values: values["x"][:, None], summaries=lambda curve: {"peak": curve.max()}, penalty=1
)
TASK = Task("test", Text("Test"), (OUTPUT,))


def people(count, seed=0, *, related=True):
    """Each has two examples that are nearly the same, so that a leak between them would show."""
    random, examples = np.random.default_rng(seed), []
    for person in range(count):
        size, other, own = random.uniform(1, 3), random.uniform(1, 3), random.normal(0, 0.2)
        for _ in range(2):
            y = 2 * (size if related else other) * WAVE + own + random.normal(0, 0.01, 101)
            examples.append(Example(str(person), {"x": size * WAVE, "y": y}, {"angles": "optical"}))
    return examples


def rmse(sample, method):
    return sample.per_person(np.sqrt(((sample.left_out(method) - sample.targets) ** 2).mean(axis=1))).mean()


@pytest.mark.parametrize("method", ["mean", "ridge", "network"])
def test_nothing_that_was_measured_on_a_person_reaches_their_estimate(method):
    examples = people(4)
    changed = [replace(one, values={**one.values, "y": one.values["y"] + 50 * (one.person == "0")}) for one in examples]
    before, after = (Sample(replace(OUTPUT, frames=("x",)), own).left_out(method) for own in (examples, changed))
    assert (before[:2] == after[:2]).all() and not np.allclose(before[2:], after[2:])


def test_the_network_has_the_right_gradient_and_learns_what_no_line_can():
    random = np.random.default_rng(0)
    frames, flat = random.normal(size=(20, 3)), random.normal(size=17)
    assert check_grad(lambda w: learners._loss(w, frames)[0], lambda w: learners._loss(w, frames)[1], flat) < 1e-5
    inputs = random.uniform(-1, 1, (6, 101, 2))
    weights = learners.fit_network(inputs, inputs[..., 0] ** 2, np.array(list("abcdef")))
    assert np.abs(learners.predict(weights, inputs) - inputs[..., 0] ** 2).mean() < 0.03


def test_a_model_survives_as_json_and_its_bands_hold_for_new_people():
    progress = []
    model = Model(**json.loads(json.dumps(asdict(train(TASK, people(40), progress.append)), allow_nan=False)))
    found = [(estimate(TASK, model, new)[0], new.values["y"]) for new in people(200, seed=1)]
    assert np.mean([np.abs(own.curve - y) < own.band for own, y in found]) == approx(0.95, abs=0.05)
    assert progress == [1] and "peak" in found[0][0].numbers


def test_what_does_not_beat_the_mean_curve_is_withheld():
    models = [train(TASK, people(15, seed, related=False)) for seed in range(40)]
    withheld = [model for model in models if model.card["y"]["method"] is None]
    assert len(withheld) >= 36
    assert not withheld[0].weights and estimate(TASK, withheld[0], people(1)[0]) == []


def test_inputs_outside_the_training_data_are_named():
    model = train(TASK, people(10))
    assert estimate(TASK, model, Example("new", {"x": 2 * WAVE}, {"angles": "optical"}))[0].outside == []
    assert estimate(TASK, model, Example("new", {"x": 2 * WAVE + 3}, {"angles": "standing"}))[0].outside == [
        "x",
        "angles",
    ]
    assert estimate(TASK, model, Example("new", {})) == []


def test_too_few_people():
    with pytest.raises(InputError, match="at least 3"):
        train(TASK, people(2))


@pytest.mark.parametrize(
    ("name", "key", "mean", "to_beat"),
    [
        ("children_kinetics", "knee_extensor_moment", 0.121, 0.094),
        ("children_kinetics", "ankle_plantarflexor_moment", 0.144, 0.115),
        ("children_kinetics", "knee_abductor_moment", 0.077, 0.076),
        ("adult_ankle_kinetics", "ankle_plantarflexor_moment", 0.146, 0.119),
    ],
)
def test_moments_on_the_real_sets(name, key, mean, to_beat):
    sample = Sample.of(next(output for output in MOMENTS.outputs if output.key == key), lab_sets.cycle_examples(name))
    assert rmse(sample, "mean") == approx(mean, abs=0.001)
    assert rmse(sample, "ridge") < to_beat


def test_the_force_curve_on_the_real_set():
    sample = Sample.of(FORCES.outputs[0], lab_sets.virtual_imu_examples())
    assert rmse(sample, "mean") == approx(2.86, abs=0.01)
    assert rmse(sample, "ridge") < 2.72


def test_the_impulse_from_worn_sensors():
    sample = Sample.of(FORCES.outputs[1], lab_sets.stroke_examples())
    mean, ridge = (np.sqrt(np.mean((sample.left_out(method) - sample.targets) ** 2)) for method in ("mean", "ridge"))
    assert (len(sample.examples), mean) == (36, approx(0.084, abs=0.001))
    assert ridge < 0.055
