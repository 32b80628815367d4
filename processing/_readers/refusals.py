"""The sentences with which files are turned away."""

from processing._errors import InputError
from processing._findings import Severity
from processing._text import Text


class Unusable(InputError):
    """A file that holds no signals for us. Beside usable files it is left out, and that is said if `severity` warns.

    Of several such files, the refusal that `is_specific` tells the user most. `part_of` names the format in
    which the file is of use together with others.
    """

    def __init__(self, text: Text, severity: Severity = "info", *, is_specific: bool = True) -> None:
        super().__init__(text)
        self.severity = severity
        self.is_specific = is_specific
        self.part_of: str | None = None


def empty(name: str) -> Unusable:
    return Unusable(Text("{name} is empty; export the recording again.", name=name), is_specific=False)


def no_samples(name: str) -> Unusable:
    return Unusable(Text("{name} has column names but no samples; export the recording again.", name=name), "warning")


def units_in_cells(name: str, cell: str) -> InputError:
    text = Text(
        "{name} has units beside its numbers, as in “{cell}”; remove them, and name the unit in the column's heading.",
        name=name,
        cell=cell,
    )
    return InputError(text)


def damaged(name: str) -> InputError:
    return InputError(Text("{name} is damaged or cut off; copy or export it again.", name=name))


def protected(name: str) -> InputError:
    return InputError(Text("{name} is protected by a password; save it without one.", name=name))


def unknown(name: str) -> Unusable:
    return Unusable(
        Text(
            "{name} is not a sensor recording that Midline knows; "
            "export the raw accelerometer and gyroscope signals as a table, or APDM's .h5 file.",
            name=name,
        ),
        is_specific=False,
    )


def no_imu(name: str) -> Unusable:
    return Unusable(
        Text(
            "{name} has no accelerometer or gyroscope channel (no IMU signals); "
            "export the raw acceleration and angular velocity of each sensor.",
            name=name,
        )
    )


def no_gravity(name: str, advice: Text | None = None, severity: Severity = "warning") -> Unusable:
    advice = advice or Text("export the raw acceleration, not the free or linear one")
    text = Text(
        "The acceleration in {name} has had gravity removed, which Midline needs; {advice}.", name=name, advice=advice
    )
    return Unusable(text, severity)


def mobility_lab_results(name: str) -> Unusable:
    return Unusable(
        Text(
            "{name} holds Mobility Lab or Moveo Explorer results, not sensor signals; "
            "export with raw data included and use the .h5 file in the rawData folder.",
            name=name,
        )
    )
