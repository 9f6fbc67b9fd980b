"""Before all else: the NOx curves, and the settings that the steps read."""

from uuid import uuid4

DOWNLOADS = plan.settings["nox"] and nox.find() is None
WITHOUT_NOX = Plan(plan.settings | {"nox": False}, plan.is_forced)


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


def labelled(wildcards):
    """What every step reads. The label's name changes when they have to run again."""
    return [settled().label, f"{RUN}/settings.json"]


def preparations(wildcards):
    """Targets ask for the label themselves, since Snakemake's record of inputs can be lost."""
    download = rules.download_nox.output if DOWNLOADS and not is_running() else []
    return [settled().label, *download]


checkpoint download_nox:
    localrule: True
    # A new name each time, so that each run tries again.
    output:
        touch(f"{STORE}/downloads/{uuid4().hex[:8]}"),
    message:
        "Downloading the NOx data"
    shell:
        "{STEP} download"


rule write_label:
    localrule: True
    output:
        f"{RUN}/.label/{{fingerprint}}",
    priority: 100
    message:
        "Noting new settings, code or files"
    shell:
        "rm -f {RUN:q}/.label/*; touch {output:q}"


rule write_settings:
    localrule: True
    input:
        lambda _: settled().label,
    output:
        f"{RUN}/settings.json",
    params:
        settings=lambda _: json.dumps(current().settings, indent=1),
    priority: 100
    message:
        "Writing the settings"
    shell:
        "printf '%s\\n' {params.settings:q} > {output:q}"
