"""What a name says of its row or column."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from .._samples.grid import pattern_of
from .._samples.inputs import is_id_name

GROUP = re.compile(r"(group|groups|grp|gruppe|groupe|grupo)( ?(id|name|label|no|code))?")
_GROUP_LIKE = re.compile(
    r"class|label|condition|treatment|trt|sex|gender|region|category|type|arm|population"
    r"|species|site|cohort|diagnosis|status|target"
)
_TIME = re.compile(
    r"(t|x|time|times|time ?point|time ?stamp|date ?time|date|day|hour|minute|second|week|month"
    r"|year|age|grid|point|argvals?|arg|index|position|depth|distance|wavelength|wavenumber"
    r"|frequency|frame|visit|variable|zeit|temps)s?([ .(\[].*)?"
)
_VALUE = re.compile(r"(y|value|val|measurement|measure|response|observation|wert)s?([ .(\[].*)?")
_LIVING = re.compile(r"mouse|rat|fish|plant|donor|volunteer|athlete|runner|specimen|user|[sp]id")
_SIMPLE_UNIT = (
    r"(?:[pnµμumck]?(?:m|s|g|V|N|Nm|W|J|Pa|Hz|L|mol|S)|[pnµμum][AMl]|h|hr|min|sec|d|yr|deg|rad|dB|eV"
    r"|°[CF]?|%|ppm|bpm|mmHg|BW|OD|a\.?u\.?|AU|RFU|(?:second|minute|hour|day|degree|count)s)"
    r"(?:\^?[-⁻]?[1-3¹²³])?"
)
_UNIT = re.compile(rf"[(\[].*[)\]]|(?:1/)?{_SIMPLE_UNIT}(?:[/·*]{_SIMPLE_UNIT})*")
_SUMMARY = re.compile(r"\b(mean|average|avg|median|total|annual|sum|std|stdev|stddev|sem)\b")
# Initials and first names look like these, so they count only beside one of the others.
_MAYBE_SUMMARY = re.compile(r"\b(sd|se|min|max|var|cv|ci)\b|^n$")


def tidy(label: str) -> str:
    """One spelling for labels that look the same."""
    return " ".join(unicodedata.normalize("NFC", label).split())


def fold(name: object) -> str:
    """A name without the differences of case and spacing that people do not mean."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().replace("_", " ").split())


def is_group_name(name: str) -> bool:
    return bool(GROUP.fullmatch(fold(name)) or _GROUP_LIKE.fullmatch(fold(name)))


def is_time_name(name: str) -> bool:
    return bool(_TIME.fullmatch(fold(name))) and pattern_of(name) is None


def is_value_name(name: str) -> bool:
    return bool(_VALUE.fullmatch(fold(name)))


def could_name_subjects(name: str) -> bool:
    return bool(name) and (is_id_name(name) or bool(_LIVING.fullmatch(name.lower())))


def is_unit(name: str) -> bool:
    return bool(_UNIT.fullmatch(name)) and not re.fullmatch(r"[A-Za-z]\d", name)


def summaries(names: Sequence[str]) -> list[int]:
    """Which names are those of means, deviations and the like."""
    folded = [re.sub(r"\b([a-z])\.", r"\1", fold(name)) for name in names]  # S.E.M. is SEM.
    if "sd" not in folded[-1:] and not any(map(_SUMMARY.search, folded)):
        return []
    return [
        at for at, name in enumerate(folded) if _SUMMARY.search(name) or _MAYBE_SUMMARY.search(name)
    ]


def stems(names: Sequence[str]) -> list[str]:
    """Names without their serial numbers: M01 and M02 are both M. A mere number has no stem."""
    bare = [re.sub(r"[ _.#-]*\(?\d+\)?$", "", name) for name in names]
    return [stem if re.search(r"[^\d\s.,:/+-]", stem) else "" for stem in bare]


def renumbered(names: Sequence[str]) -> dict[int, str]:
    """By place, what a name was if pandas or R made a repeated pH7 into pH7.1, pH7.2, ..."""
    seen: set[str] = set()
    originals = {}
    for at, name in enumerate(names):
        if found := re.fullmatch(r"(.*\d.*)\.([1-9]\d*)", name):
            original, copy = found[1], int(found[2])
            if original in seen and (copy == 1 or f"{original}.{copy - 1}" in seen):
                originals[at] = original
        seen.add(name)
    return originals


def are_groups(labels: Sequence[str]) -> bool:
    """Whether two labels or more are shared, by most of those that bear them."""
    shared = [count for label, count in Counter(labels).items() if label and count > 1]
    return len(shared) > 1 and sum(shared) > len(labels) / 2
