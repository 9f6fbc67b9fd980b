"""Rebuild the paper: settings -> jobs -> results -> notebooks -> the site and the report.

config.yaml has the settings, and docs/settings.md lists the targets.
"""

import json
import sys

from snakemake.utils import min_version

min_version("9.0")
sys.path.insert(0, workflow.basedir)

from replication import STORE
from replication.datasets import nox
from replication.steps import session
from replication.steps.plan import STEP, Plan, compiled
from replication.steps.publish import out_of_date

session.require_checkout()
session.share_cores(workflow)


configfile: "config.yaml"


plan = session.open_plan(workflow)
RUN = plan.folder


include: "workflow/rules/prepare.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/notebooks.smk"
include: "workflow/rules/present.smk"


rule all:
    default_target: True
    localrule: True
    input:
        preparations,
        f"{RUN}/index.html",
        committed_copies,


if plan.is_paper:

    include: "workflow/rules/targets.smk"


onstart:
    session.lock()
    session.stop_polling(workflow)


onsuccess:
    Path(RUN, ".republish").unlink(missing_ok=True)
    print(session.farewell(current()), file=sys.stderr)


onerror:
    print("Finished work is kept: the same command carries on from here.", file=sys.stderr)
