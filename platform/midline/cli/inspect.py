"""`midline inspect`: what a reader sees in a recording, before any analysis."""

import argparse
import json

from midline.cli.reading import add_file_arguments, pairs, positive, print_findings, printable, refusals
from processing._readers import inspect


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> None:
    with refusals():
        seen = inspect(*args.files, rate_hz=positive(args.rate, "--rate"), columns=pairs(args.column, "columns"))
    if args.json:
        print(json.dumps(seen.to_dict(), allow_nan=False))
        return
    print(f"Format: {seen.format}")
    print(f"Started: {seen.started_at or 'unknown'}")
    print_findings(seen.findings)
    for sensor in seen.sensors:
        print(f"\n{printable(sensor.label)} ({sensor.site or 'no site'})")
        print(f"  {sensor.samples} samples at {sensor.rate_hz:g} Hz, {sensor.duration_s:.1f} s")
        print(f"  first acceleration      {_vector(sensor.first_acc, 'm/s²')}")
        print(f"  first angular velocity  {_vector(sensor.first_gyr, 'rad/s')}")


def _vector(values: list[float] | None, unit: str) -> str:
    return " ".join([*(f"{value:10.6f}" for value in values), unit]) if values else "not recorded"
