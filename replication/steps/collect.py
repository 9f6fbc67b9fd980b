"""Turn the results of a study's jobs into its CSV files."""

from pathlib import Path
from types import ModuleType

from .. import Settings
from ..files import read_json, write
from ..frames import frame_text
from ..studies import STUDIES
from ..tasks import Results
from .plan import job_file


def stored_results(settings: Settings, study: ModuleType) -> Results:
    results: dict[str, object] = {}
    for job in study.jobs(settings):
        results |= read_json(Path(job_file(job)))
    return lambda task: results[task.key]


def main(folder: str, name: str) -> None:
    settings, study = read_json(Path(folder, "settings.json")), STUDIES[name]
    for title, frame in study.collect(settings, stored_results(settings, study)).items():
        write(Path(folder, f"{title}.csv"), frame_text(frame))
