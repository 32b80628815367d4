"""Sentences for users that can be stored now and shown in another language later."""

from collections.abc import Callable, Mapping
from typing import Any, Self


class Text:
    """An English `str.format` template with its arguments: `Text("Only {count} walks.", count=3)`.

    The template must be a literal, because it is the key in the translation catalogue. Arguments are
    strings, numbers or other `Text`s; users' own words go in arguments, never in the template.
    """

    __slots__ = ("args", "template")

    def __init__(self, template: str, /, **args: "str | float | Text") -> None:
        self.template = template
        self.args = args

    def render(self, translate: Callable[[str], str] = str, fill: Callable[..., str] = str.format) -> str:
        args = {name: arg.render(translate, fill) if isinstance(arg, Text) else arg for name, arg in self.args.items()}
        return fill(translate(self.template), **args)

    def to_dict(self) -> dict[str, Any]:
        args = {name: arg.to_dict() if isinstance(arg, Text) else arg for name, arg in self.args.items()}
        return {"template": self.template, "args": args}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        args = {name: cls.from_dict(arg) if isinstance(arg, dict) else arg for name, arg in stored["args"].items()}
        return cls(stored["template"], **args)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Text({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.template, self.args) == (other.template, other.args)

    def __hash__(self) -> int:
        return hash(self.template)
