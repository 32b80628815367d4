"""The ways in which input can be refused. Each carries one sentence that names the cause."""

from dataclasses import dataclass
from typing import Literal

from processing._text import Text


class InputError(ValueError):
    """The files or arguments cannot be used as they are."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


@dataclass(frozen=True)
class Question:
    """One thing that only the user knows.

    `kind` is the argument of `read` that answers it: `rate_hz`, or an entry under `subject` in
    `placement` (a sensor's label) or `columns` (a column's header).
    """

    kind: Literal["rate_hz", "placement", "columns"]
    subject: str
    text: Text
    suggestion: str | None = None
    choices: tuple[tuple[str, Text], ...] = ()


class NeedsInput(InputError):
    """The files can be read once `questions` are answered. `preview` holds their first rows as text."""

    def __init__(self, text: Text, questions: tuple[Question, ...], preview: tuple[tuple[str, ...], ...] = ()) -> None:
        super().__init__(text)
        self.questions = questions
        self.preview = preview
