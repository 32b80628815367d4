"""From a sensor's label to the place where it sat."""

import re
from collections.abc import Iterable
from functools import lru_cache

from processing._sites import SITES, UNUSED

_SIDES = {
    "left": "left l lt links linker linkes linke li",
    "right": "right r rt rechts rechter rechtes rechte re",
}
_CERTAIN = {
    "head": "head forehead kopf",
    "sternum": "sternum chest brust brustbein",
    "thoracic": "thoracic upperback bws",
    "lumbar": "lumbar lumbal lowerback lowback lws sacrum sakrum kreuzbein pelvis becken",
    "thigh": "thigh femur upperleg oberschenkel",
    "shank": "shank shin tibia ankle lowerleg unterschenkel",
    "foot": "foot shoe fuss",
    UNUSED: "wrist hand arm upperarm lowerarm forearm shoulder handgelenk oberarm unterarm",
}
_LIKELY = {
    "sternum": "trunk thorax torso st",
    "lumbar": "back waist hip belt sa lb lu",
    "left_foot": "lf fl",
    "right_foot": "rf fr",
    "left_shank": "ll ls",
    "right_shank": "rl rs",
}
_FILLER = {"imu", "sensor", "opal", "dot", "mt", "s", "p", "walk", "test", "trial", "data", "raw", "top", "of"}
_WORD = re.compile(r"[A-ZÄÖÜ]+(?![a-zäöüß])|[A-ZÄÖÜ]?[a-zäöüß]+")
_VERTEBRA = re.compile(r"(?:l[345]\W*)+", re.IGNORECASE)


@lru_cache(maxsize=1024)
def key_of(label: str) -> str:
    """Equal for `Left Foot`, `left_foot` and `LEFTFOOT`."""
    return re.sub(r"[\W_]+", "", label.casefold()) or label


def _spellings() -> dict[str, str]:
    spellings = {}
    for part, names in _CERTAIN.items():
        for name in names.split():
            if part in SITES or part == UNUSED:
                spellings[name] = part
            if part not in SITES:
                for side, words in _SIDES.items():
                    site = UNUSED if part == UNUSED else f"{side}_{part}"
                    spellings |= {joined: site for word in words.split() for joined in (word + name, name + word)}
    return spellings


_SITE_OF = _spellings()
_SUGGESTED = {name: site for site, names in _LIKELY.items() for name in names.split()}


def _words(label: str) -> list[str]:
    return [word.casefold() for word in _WORD.findall(label) if word.casefold() not in _FILLER]


@lru_cache(maxsize=1024)
def site_of(label: str) -> str | None:
    """The site, or `UNUSED` for a body part that is not analysed, if the label leaves no doubt."""
    if _VERTEBRA.fullmatch(label):
        return "lumbar"
    return _SITE_OF.get(key_of(label)) or _SITE_OF.get("".join(_words(label)))


def likely_site(labels: Iterable[str]) -> str | None:
    """A suggestion for the user to confirm."""
    for words in map(_words, labels):
        phrases = ["".join(words[start : start + length]) for length in (3, 2, 1) for start in range(len(words))]
        for known in (_SITE_OF, _SUGGESTED):
            if site := next((known[phrase] for phrase in phrases if phrase in known), None):
                return site
    return None
