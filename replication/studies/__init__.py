"""The parts of the replication. Each plans its jobs, and collects their results into frames."""

from types import ModuleType

from . import calibration, departures, real_data, simulations, theorems, verdict

STUDIES: dict[str, ModuleType] = {
    "real_data": real_data,
    "simulations": simulations,
    "verdict": verdict,
    "departures": departures,
    "theorems": theorems,
    "calibration": calibration,
}


def study_of(frame: str) -> ModuleType:
    return next(study for study in STUDIES.values() if frame in study.FRAMES)
