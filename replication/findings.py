"""What a run found, in the few sentences with which the report and the site open."""

from .run import Run
from .studies.level import words as level
from .studies.recipes import words as recipes
from .studies.recipes.frames import both
from .studies.theorems import words as theorems
from .studies.verdict import words as verdict


def findings(run: Run) -> dict[str, str]:
    numbers, claims = both(run, "reproduction"), both(run, "claims")
    return {
        "as_run": verdict.headline(numbers["as_run"], "as_run"),
        "printed": " ".join(recipes.findings(numbers)),
        "claims": recipes.claim_counts(claims),
        "theorems": theorems.headline(run),
        "level": level.headline(run.frame("level"), run.settings["alpha"]),
        "examples": " ".join(level.examples(run)),
    }
