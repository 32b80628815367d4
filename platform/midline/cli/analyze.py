"""`midline analyze`: one recording's events, parameters and findings."""

import argparse
import json
from pathlib import Path

import numpy as np

from midline.cli import CommandError
from midline.cli.reading import add_file_arguments, pairs, positive, print_findings, refusals
from processing._analysis import analyze_trial
from processing._readers import read_as_told
from processing._result import Result
from processing._settings import PRESETS
from processing._trial import Trial

_VERDICTS = {"good": "good", "check": "check", "repeat": "repeat the test"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--height", metavar="M", help="body height in metres")
    parser.add_argument("--sensor-height", metavar="M", help="height of the lumbar sensor above the floor, in metres")
    parser.add_argument("--mass", metavar="KG", help="body mass in kilograms")
    parser.add_argument("--walkway", metavar="M", help="length of one straight walk, in metres")
    parser.add_argument(
        "--place", action="append", default=[], metavar="LABEL=SITE", help="where a sensor sat, or LABEL=unused"
    )
    parser.add_argument("--preset", default="default", metavar="NAME", help=f"one of {', '.join(PRESETS)}")
    parser.add_argument("--angles", type=Path, metavar="OUT.csv", help="write the angles over time, in degrees")


def run(args: argparse.Namespace) -> None:
    if args.preset not in PRESETS:
        raise CommandError(f"There is no preset {args.preset!r}; choose one of {', '.join(PRESETS)}.")
    if args.angles and args.angles.resolve() in {Path(file).resolve() for file in args.files}:
        raise CommandError("--angles would overwrite the recording; name another file.")
    trial = Trial(
        height_m=positive(args.height, "--height"),
        sensor_height_m=positive(args.sensor_height, "--sensor-height"),
        mass_kg=positive(args.mass, "--mass"),
        walkway_m=positive(args.walkway, "--walkway"),
    )
    with refusals():
        recording = read_as_told(
            args.files,
            rate_hz=positive(args.rate, "--rate"),
            placement=pairs(args.place, "placement"),
            columns=pairs(args.column, "columns"),
        )
        result = analyze_trial(recording, trial, PRESETS[args.preset])
    if args.angles:
        _write_angles(args.angles, result, time_s=np.arange(recording.samples) / recording.rate_hz)
    if args.json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        _print_summary(result)


def _write_angles(path: Path, result: Result, *, time_s: np.ndarray) -> None:
    """An angle that is not known at some moment leaves its cell empty."""
    columns = {"time_s": time_s, **result.angles}
    row = ",".join(["%.7f"] + ["%.3f"] * (len(columns) - 1)) + "\n"
    try:
        with path.open("w", encoding="utf-8") as file:
            file.write(",".join(columns) + "\n")
            file.writelines((row % values).replace("nan", "") for values in zip(*columns.values(), strict=True))
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None


def _print_summary(result: Result) -> None:
    from processing._catalogue import GROUPS, PARAMETERS

    print(f"Quality: {_VERDICTS[result.quality]}")
    print_findings(result.findings)
    steady = sum(stride.steady for stride in result.strides)
    print(f"Walks: {len(result.walks)}, turns: {len(result.turns)}, strides: {len(result.strides)} ({steady} steady)")
    measured = [entry for key, entry in PARAMETERS.items() if key in result.parameters]
    width = max((len(str(entry.label)) for entry in measured), default=0)
    for group in GROUPS.values():
        if entries := [entry for entry in measured if entry.group.key == group.key]:
            print(f"\n{group.label}")
        for entry in entries:
            value = f"{result.parameters[entry.key]:9.{entry.decimals}f} {entry.unit}"
            print(f"  {entry.label!s:{width}} {value}{' (estimated)' if entry.estimated else ''}".rstrip())
    if result.missing and result.walks:
        print("\nNot measured")
        for reason in dict.fromkeys(map(str, result.missing.values())):
            print(f"  {reason}")
