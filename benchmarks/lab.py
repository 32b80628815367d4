"""Leg angles, propulsion and joint moments on the real sets. Every model is scored on people it never saw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.stats import pearsonr

from processing import analyze, read
from processing._agreement.report import agreement_report
from processing._estimation.estimating import estimate
from processing._estimation.evaluation import Sample
from processing._estimation.task import Example, Task
from processing._estimation.training import Model, train
from processing._moments.task import MOMENTS
from processing._propulsion.task import FORCES
from tests.support import lab_sets
from tests.support.reference import ROOT

TO_BEAT = {
    "children_kinetics": {"knee_extensor_moment": 0.094, "ankle_plantarflexor_moment": 0.115, "force_ap": 2.72},
    "adult_ankle_kinetics": {"ankle_plantarflexor_moment": 0.119},
}


def main() -> None:
    if not ROOT.is_dir():
        print(f"No reference data at {ROOT}; set MIDLINE_REFERENCE_DATA.")
        return
    _leg_angles()
    _plates()
    _models("children_kinetics", MOMENTS, lab_sets.cycle_examples("children_kinetics"), "Nm/kg")
    _cerebral_palsy()
    _models("adult_ankle_kinetics", MOMENTS, lab_sets.cycle_examples("adult_ankle_kinetics"), "Nm/kg")
    _models(
        "children_kinetics", FORCES, lab_sets.virtual_imu_examples(), "% body weight; sensors computed from markers"
    )
    _worn_sensors()


def _leg_angles() -> None:
    recording = read(lab_sets.seven_sensor_walk())
    result, optical = analyze(recording), read(lab_sets.seven_sensor_walk("reference_angles.csv.gz")).lab
    print("unsw_lower_limb: RMSE in degrees, standing offset removed (targets: hip and knee flexion 5, ankle 6)")
    errors = [lab_sets.leg_rmse_deg(result, part) for part in lab_sets.PARTS]
    _row("", *lab_sets.PARTS)
    for key in errors[0]:
        _row(key, *(f"{part[key]:.1f}" for part in errors))
    report = agreement_report(result, recording.rate_hz, optical.passes if optical else (), None)
    print(f"\nIts agreement report, medians over cycles; lag found {report['alignments'][0]['lag_s'] * 1000:.0f} ms")
    names = ("cmc", "shape_cmc", "r", "rmse", "offset", "range_difference")
    _row("", "cycles", *(name[:9] for name in names))
    for angle in report["angles"]:
        boxes = angle["boxes"]
        _row(angle["key"], angle["cycles"], *(_median(name, boxes.get(name)) for name in names))


def _median(name: str, box: dict[str, float] | None) -> str:
    return "-" if box is None else "no value" if "cmc" in name and box["median"] < 0 else f"{box['median']:.2f}"


def _plates() -> None:
    print("\nC3D files: whole stances, left and right; largest miss of a peak in % body weight (target 1.5)")
    for path in (*sorted((ROOT / "c3d_samples").glob("*.c3d")), *map(lab_sets.child_c3d, lab_sets.CHILDREN_C3D)):
        parameters = analyze(read(path)).parameters
        known = path.stem in lab_sets.CHILDREN_C3D
        miss = f"{np.abs(lab_sets.peak_differences_bw(path.stem)).max():.2f}" if known else "-"
        _row(path.name, *(int(parameters[f"{side}_stance_count"]) for side in ("left", "right")), miss)


def _models(name: str, task: Task, examples: Sequence[Example], unit: str) -> None:
    model = train(task, examples)
    print(f"\n{name}: RMSE with one person left out ({unit})")
    _row("", "mean", "ridge", "network", "to beat", "offered", "people")
    for key, card in model.card.items():
        errors = [card["errors"].get(method) for method in ("mean", "ridge", "network")]
        cells = [f"{np.mean(own['rmse']):.3f}" if own else "-" for own in errors]
        _row(key, *cells, TO_BEAT[name].get(key, "-"), card["method"] or "withheld", len(card["people"]))
        for summary in card["errors"]["mean"]["summaries"]:
            cells = [f"{np.mean(own['summaries'][summary]):.3f}" if own else "-" for own in errors]
            _row(f"  {summary}", *cells, "-", "yes" if summary in card["summary_bands"] else "withheld")


def _cerebral_palsy() -> None:
    """One of the two children has no recorded speed, so this model is trained without it."""
    children = [
        replace(example, values={name: values for name, values in example.values.items() if name != "speed"})
        for example in lab_sets.cycle_examples("children_kinetics")
    ]
    model = train(MOMENTS, children)
    print("\ncp_kinetics: that model on children with cerebral palsy (RMSE in Nm/kg)")
    _row("", "mean", "model", "in band", "warned")
    for person in ("cp_a", "cp_b"):
        for key in ("hip_extensor_moment", "knee_extensor_moment", "ankle_plantarflexor_moment"):
            own = [example for example in lab_sets.cycle_examples("cp_kinetics") if example.person == person]
            _row(f"{person} {key}", *_transfer(model, key, children, own))


def _transfer(model: Model, key: str, seen: Sequence[Example], new: Sequence[Example]) -> list[str]:
    targets, mean = np.array([own.values[key] for own in new]), np.mean([own.values[key] for own in seen], axis=0)
    estimates = [found for own in new for found in estimate(MOMENTS, model, own) if found.key == key]
    cells = [f"{np.sqrt(((targets - mean) ** 2).mean(axis=1)).mean():.3f}"]
    if not estimates:
        return [*cells, "withheld"]
    misses = np.abs(targets - [found.curve for found in estimates])
    warned = sum(bool(found.outside) for found in estimates)
    rmse, inside = np.sqrt((misses**2).mean(axis=1)).mean(), (misses < estimates[0].band).mean()
    return [*cells, f"{rmse:.3f}", f"{inside:.0%}", f"{warned}/{len(new)}"]


def _worn_sensors() -> None:
    sample = Sample.of(FORCES.outputs[1], lab_sets.stroke_examples())
    person, measured = np.unique(sample.people, return_inverse=True)[1], sample.targets[:, 0]
    mean, ridge = (sample.left_out(method)[:, 0] for method in ("mean", "ridge"))
    r = pearsonr(*(own - sample.per_person(own)[person] for own in (measured, ridge))).statistic
    print(f"\nstroke_propulsion: impulse of {len(measured)} walks from worn sensors, with one person left out")
    _row("", "mean", "ridge", "network", "to beat")
    _row(
        "RMSE over all walks, N·s/kg",
        *(f"{np.sqrt(np.mean((own - measured) ** 2)):.3f}" for own in (mean, ridge)),
        "-",
        0.053,
    )
    _row("r of the changes within a person", "-", f"{r:.2f}", "-", 0.43)


def _row(name: str, *cells: object) -> None:
    print(f"{name:<36}" + "".join(f"{cell!s:>10}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
