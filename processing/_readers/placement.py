"""Which sensor sat where: from the user's answers, else from labels that leave no doubt."""

from collections import Counter
from collections.abc import Mapping, Sequence

from processing._errors import InputError, Question
from processing._readers.labels import key_of, likely_site, site_of
from processing._readers.questions import listed, placement_question
from processing._sites import SITES, UNUSED
from processing._text import Text

_PLACES = {key_of(place): place for place in (*SITES, UNUSED)}


def place(names: Mapping[str, Sequence[str]], answers: Mapping[str, str]) -> tuple[dict[str, str], list[Question]]:
    """The site or `UNUSED` of each label that has one, and questions about the rest. `names` gives the aliases."""
    answered = {key_of(label): answer for label, answer in answers.items()} | dict(answers)
    sites = {}
    for label, aliases in names.items():
        keys = [key for name in (label, *aliases) for key in (name, key_of(name))]
        if (answer := next((answered[key] for key in keys if key in answered), None)) is not None:
            sites[label] = _checked(answer)
        elif site := next(filter(None, map(site_of, (label, *aliases))), None):
            sites[label] = site
    claims = Counter(sites.values())
    settled = {label: site for label, site in sites.items() if site == UNUSED or claims[site] == 1}
    questions, taken = [], set(settled.values()) - {UNUSED}
    for label, aliases in names.items():
        if label not in settled:
            suggestion = sites.get(label) or likely_site((label, *aliases)) or ("lumbar" if len(names) == 1 else None)
            questions.append(placement_question(label, UNUSED if suggestion in taken else suggestion))
            taken.update([suggestion] if suggestion else [])
    return settled, questions


def check_labels(names: Mapping[str, Sequence[str]], answers: Mapping[str, str]) -> None:
    """An answer that was typed for these very files, and names none of their sensors, is a slip."""
    known = {key_of(name) for label, aliases in names.items() for name in (label, *aliases)}
    for label in answers:
        if key_of(label) not in known:
            text = Text("No sensor is labelled “{label}”; the labels are {labels}.", label=label, labels=listed(names))
            raise InputError(text)


def _checked(answer: str) -> str:
    site = _PLACES.get(key_of(answer)) or site_of(answer)
    if site is None:
        text = Text(
            "“{site}” is no sensor site; choose one of {sites}.", site=answer, sites=", ".join(_PLACES.values())
        )
        raise InputError(text)
    return site
