"""Rebuild the paper: settings -> jobs -> results -> notebooks -> figures and tables -> report.

config.yaml has the settings, and docs/settings.md lists the targets.
"""

import json
import sys

from snakemake.utils import min_version

min_version("9.0")
sys.path.insert(0, workflow.basedir)

from replication.build.plan import STORE, job_file
from replication.build.session import farewell, open_plan


configfile: "config.yaml"


plan = open_plan(
    config, main_process=workflow.is_main_process, dry_run=workflow.output_settings.dryrun
)
STEP = plan.step
RUN = plan.folder


rule all:
    localrule: True
    input:
        f"{RUN}/index.html",
        [f"{RUN}/.published"] * plan.publishes,


include: "workflow/rules/compute.smk"
include: "workflow/rules/present.smk"


for target, files in plan.targets.items():

    rule:
        name: target
        localrule: True
        input:
            files,


onsuccess:
    print(farewell(plan), file=sys.stderr)


onerror:
    print("Finished work is kept: the same command carries on from here.", file=sys.stderr)
