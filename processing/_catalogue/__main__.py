"""Prints the catalogue as the page docs/parameters.md."""

from collections.abc import Iterable, Iterator

from processing._catalogue import CURVES, GROUPS, PARAMETERS, CurveKind, Parameter

COMMAND = "python -m processing._catalogue > docs/parameters.md"

_INTRODUCTION = f"""# Parameters

Every value that Midline reports, under the key that it has in results, exports and the REST API.
[Methods](methods.md) gives the formulas. This page is generated: `{COMMAND}`.

- **Level** is the finest one at which the value exists. It is also reported at the coarser ones: stride, walk,
  recording.
- **Plausible** bounds what walking can give. A value outside it is flagged as a likely error. It is not a norm.
- A key that starts with `left_` or `right_` uses that side alone.
"""


def page() -> str:
    lines = [_INTRODUCTION]
    for group in GROUPS.values():
        rows = (_parameter_row(entry) for entry in PARAMETERS.values() if entry.group == group)
        header = ("Key", "Name", "Unit", "Meaning", "Sensors", "Level", "Plausible", "Source")
        lines += [f"## {group.label}", "", *_table(header, rows), ""]
    rows = ((f"`{curve.key}`", _name(curve), curve.unit, curve.over) for curve in CURVES.values())
    lines += ["## Curves", "", "Mean and SD at 101 points.", "", *_table(("Key", "Name", "Unit", "Over"), rows)]
    return "\n".join(lines) + "\n"


def _parameter_row(entry: Parameter) -> tuple[str, ...]:
    plausible = "{:g} to {:g}".format(*entry.plausible) if entry.plausible else ""
    sensors = ", ".join(entry.sensors)
    return f"`{entry.key}`", _name(entry), entry.unit, str(entry.meaning), sensors, entry.level, plausible, entry.source


def _name(entry: Parameter | CurveKind) -> str:
    return f"{entry.label}{' *(exploratory)*' * entry.exploratory}{' *(estimated)*' * entry.estimated}"


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> Iterator[str]:
    for row in (header, ("---",) * len(header), *rows):
        yield f"| {' | '.join(row)} |"


if __name__ == "__main__":
    print(page(), end="")
