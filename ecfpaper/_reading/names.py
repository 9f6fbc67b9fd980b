"""What a name says of its column or its curve."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from .._samples.grid import pattern_of
from .._samples.inputs import is_id_name

_GROUP = re.compile(r"(group|groups|grp|gruppe|groupe|grupo)( ?(id|name|label|no|code))?")
_GROUP_LIKE = re.compile(
    r"class|label|condition|treatment|trt|sex|gender|region|category|type|arm|population"
    r"|species|site|cohort|diagnosis|status|target|genotype"
)
_TIME = re.compile(
    r"(t|x|time|time ?point|time ?stamp|date ?time|date|day|hour|minute|second|week|month"
    r"|year|age|grid|point|argval|arg|position|depth|distance|wavelength|wavenumber"
    r"|frequency|frame|variable|zeit|temps|nm|ms|sec|min|h|hr)s?( ?[.(\[].*)?"
)
_VALUE = re.compile(r"(y|value|val|measurement|measure|response|observation|wert)s?( ?[.(\[].*)?")
_SUBJECT = re.compile(
    r"mouse|rat|fish|plant|donor|volunteer|athlete|runner|specimen|user|well|[sp]id"
)
_ROW_NUMBERS = re.compile(r"|unnamed:? ?\d*.*|\.\.\.1|index|level 0|row ?names?|row ?id")
_SIMPLE_UNIT = (
    r"(?:[pnµμumck]?(?:m|s|g|V|N|Nm|W|J|Pa|Hz|L|mol|S)|[pnµμum][AMl]|h|hr|min|sec|d|yr|deg|rad|dB|eV"
    r"|°[CF]?|%|ppm|bpm|mmHg|BW|OD|a\.?u\.?|AU|RFU|(?:second|minute|hour|day|degree|count)s)"
    r"(?:\^?[-⁻]?[1-3¹²³])?"
)
_UNIT = re.compile(rf"[-–]|[(\[].*[)\]]|(?:1/)?{_SIMPLE_UNIT}(?:[/·*]{_SIMPLE_UNIT})*")
_SUMMARY = re.compile(r"\b(mean|average|avg|median|total|annual|sum|std|stdev|stddev|sem|sd)\b")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+−]?\d+)?")
# Points and commas within a number, and the signs in CD4+ and -1, are no stray marks.
_STRAY = re.compile(r"(?<!\d)[.,]|[.,](?!\d)|[;:*?!'\"`_#\s]|(?<=[^\W\d])-(?=[^\W\d])")


def tidy(label: str) -> str:
    """One spelling for labels that look the same."""
    return " ".join(unicodedata.normalize("NFC", label).split())


def fold(name: object) -> str:
    """A name without the differences of case and spacing that people do not mean."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().replace("_", " ").split())


def without_stray_marks(label: str) -> str:
    return _STRAY.sub("", fold(label)) or label


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_unit(name: str) -> bool:
    return bool(_UNIT.fullmatch(name)) and not re.fullmatch(r"[A-Za-z]\d", name)


def is_summary(name: str) -> bool:
    return bool(_SUMMARY.search(fold(name).replace(".", "")))


def role_of(name: str) -> str | None:
    """The role that a column's name plainly gives it."""
    folded = fold(name)
    for role, form in [
        ("row numbers", _ROW_NUMBERS),
        ("group", _GROUP),
        ("group-like", _GROUP_LIKE),
        ("time", _TIME),
        ("value", _VALUE),
        ("id", _SUBJECT),
    ]:
        if form.fullmatch(folded) and not (role in ("time", "value") and pattern_of(name)):
            return role
    return "id" if is_id_name(name) else None


def are_groups(labels: Sequence[str]) -> bool:
    """Whether two labels or more are shared, by most of those that bear them."""
    shared = [count for label, count in Counter(labels).items() if label and count > 1]
    return len(shared) > 1 and sum(shared) > len(labels) / 2


def stems(names: Sequence[str]) -> list[str]:
    """Names without their serial numbers: M01 and M02 are both M. A mere number has no stem."""
    copies = renumbered(names)
    if copies:
        return [copies.get(name, name) for name in names]
    bare = [re.sub(r"[ _.#-]*\(?\d+\)?$", "", name) for name in names]
    return [stem if re.search(r"[^\d\s.,:/+-]", stem) else "" for stem in bare]


def renumbered(names: Sequence[str]) -> dict[str, str]:
    """What each name was, if pandas or R made a repeated pH7 into pH7.1, pH7.2, ..."""
    known, originals = set(names), {}
    for name in names:
        if (found := re.fullmatch(r"(.+)\.([1-9]\d*)", name)) and found[1] in known:
            copy = int(found[2])
            if copy == 1 or f"{found[1]}.{copy - 1}" in known:
                originals[name] = found[1]
    return originals


def are_wells(names: Sequence[str]) -> bool:
    """Whether they could be places on a plate, such as B01. M and F alone are the sexes."""
    wells = [re.fullmatch(r"([A-P])(0?[1-9]|1\d|2[0-4])", name.upper()) for name in names]
    return all(wells) and {well[1] for well in wells if well} != {"M", "F"}
