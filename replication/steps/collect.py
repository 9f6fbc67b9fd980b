"""Turn a study's finished jobs into its CSV files."""

from ..run import Run
from ..studies import studies


def main(folder: str, study: str) -> None:
    run = Run.of(folder, export=True)
    run.export({f"{name}.csv": frame for name, frame in studies()[study].collect(run).items()})
