"""Before all else: the NOx curves, and the settings that the steps read."""

from uuid import uuid4

DOWNLOADS = plan.settings["nox"] and nox.find() is None
WITHOUT_NOX = Plan(plan.settings | {"nox": False})


def is_running():
    """False for --dry-run, --summary, --dag and the like, which count on the download."""
    return workflow.execution_settings is not None and not workflow.dryrun


def current():
    return WITHOUT_NOX if DOWNLOADS and is_running() and nox.find() is None else plan


def settled():
    """The plan, for input functions: they wait for the download's outcome."""
    if DOWNLOADS and is_running():
        checkpoints.download_nox.get()
    return current()


def after_download(wildcards):
    settled()
    return []


def preparations(wildcards):
    """Snakemake's record of parameters can be lost, so every target checks the label itself."""
    relabel = [rules.write_settings.output.again] * (not settled().is_labelled)
    return relabel + list(rules.download_nox.output) * (DOWNLOADS and not is_running())


checkpoint download_nox:
    localrule: True
    # A new name each time, so that each run tries again.
    output:
        touch(f"{STORE}/downloads/{uuid4().hex[:8]}"),
    message:
        "Downloading the NOx data"
    shell:
        "{STEP} download"


rule write_settings:
    localrule: True
    input:
        after_download,
    output:
        plan.settings_files,
        again=temp(touch(f"{RUN}/.relabel")),
    params:
        settings=lambda _: json.dumps(current().settings, indent=1),
        fingerprint=lambda _: current().fingerprint,
    priority: 100
    message:
        "Writing the settings"
    shell:
        "printf '%s\\n' {params.settings:q} > {output[0]:q}; "
        "printf %s {params.fingerprint} > {output[1]:q}"
