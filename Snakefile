"""Rebuild the paper: settings -> jobs -> results -> notebooks -> the site and the report.

config.yaml has the settings, and docs/settings.md lists the targets. A step's inputs here are the
steps before it. The files that it reads are observed as it runs, and kept in its record.
"""

import re
import sys

from snakemake.utils import min_version

min_version("9.0")
sys.path.insert(0, workflow.basedir)

from replication import STORE
from replication.steps.plan import PUBLISH, SITE
from replication.steps.session import PYTHON, Session
from replication.store.tasks import as_calls

session = Session(workflow)
RUN, record = session.outline.folder, session.outline.record
COMPILED = f"{STORE}/compiled/{session.kernels}"
STEP = f"{PYTHON} -m replication.steps"


configfile: "config.yaml"


# A rule that uses another does not inherit `localrule`.
localrules:
    collect_result,
    export_table,
    run_notebook,
    write_page,
    write_site,
    publish,


def before(step):
    return lambda wildcards: session.plan.before(step, wildcards.get("name"))


def job(wildcards):
    return session.plan.jobs[wildcards.key]


rule all:
    default_target: True
    localrule: True
    input:
        lambda _: record(*(PUBLISH if session.plan.publishes else SITE)),


rule compile:
    output:
        touch(f"{COMPILED}/{{part}}"),
    log:
        f"{STORE}/logs/compile_{{part}}.log",
    priority: 90
    resources:
        mem_mb=1000,
        runtime=15,
    message:
        "Compiling the {wildcards.part}"
    shell:
        "{STEP} compile {wildcards.part} > {log} 2>&1"


# Compiling comes first, but its time says nothing of a result: a copied folder keeps them all.
rule compute:
    input:
        ancient(f"{COMPILED}/tests"),
        ancient(f"{COMPILED}/engine"),
    output:
        touch(f"{STORE}/jobs/{{key}}"),
    log:
        f"{STORE}/logs/{{key}}.log",
    params:
        calls=lambda wildcards: as_calls(job(wildcards).tasks),
    priority: 40
    resources:
        mem_mb=lambda wildcards: job(wildcards).megabytes,
        runtime=lambda wildcards: job(wildcards).minutes,
        label=lambda wildcards: job(wildcards).label,
    message:
        "Computing {resources.label}"
    shell:
        "printf %s {params.calls:q} | {PYTHON} -m replication.store.worker 2>&1 | tee {log} >&2"


rule collect_result:
    input:
        before("result"),
    output:
        f"{RUN}/{{name,[^/]+}}.csv",
        record("result", "{name}"),
    log:
        f"{RUN}/logs/result_{{name}}.log",
    params:
        step="result",
    resources:
        local_cores=1,
    message:
        "Collecting {wildcards.name}.csv"
    shell:
        "ECFPAPER_WORKERS={threads} ECFPAPER_TERMINAL=3 {STEP} {params.step}"
        " {RUN:q} {wildcards.name:q} 3>&2 > {log:q} 2>&1"


use rule collect_result as export_table with:
    input:
        before("table"),
    output:
        multiext(f"{RUN}/tables/{{name}}", ".csv", ".tex"),
        record("table", "{name}"),
    log:
        f"{RUN}/logs/table_{{name}}.log",
    wildcard_constraints:
        name="|".join(map(re.escape, [*session.outline.tables, "table4"])),
    params:
        step="table",
    message:
        "Writing {wildcards.name}"


use rule collect_result as run_notebook with:
    input:
        before("notebook"),
        ancient(f"{COMPILED}/tests"),
    output:
        record("notebook", "{name}"),
    log:
        f"{RUN}/logs/{{name}}.log",
    params:
        step="notebook",
    threads: session.cores_for_a_notebook
    message:
        "Running the notebook {wildcards.name}"


use rule collect_result as write_page with:
    input:
        before("page"),
    output:
        record("page", "{name}"),
    log:
        f"{RUN}/logs/page_{{name}}.log",
    params:
        step="page",
    message:
        "Writing the page of {wildcards.name}"


use rule collect_result as write_site with:
    input:
        before("site"),
    output:
        record("site", "{name}"),
    log:
        f"{RUN}/logs/site_{{name}}.log",
    params:
        step="site",
    message:
        "Writing the site and the report"


# The committed files are no rule's outputs, so they never make a fresh clone look built, and a
# failed job cannot remove them.
use rule collect_result as publish with:
    input:
        before("publish"),
    output:
        record("publish", "{name}"),
    log:
        f"{RUN}/logs/publish_{{name}}.log",
    params:
        step="publish",
    message:
        "Updating notebooks/rendered/, figures/ and paper/"


for target in session.outline.targets if session.outline.is_paper else ():
    if not workflow.is_rule(target):

        rule:
            name: target
            input:
                lambda _, target=target: session.plan.part(target),


onstart:
    session.begin()


onsuccess:
    print(session.farewell(), file=sys.stderr)


onerror:
    print("Finished work is kept: the same command carries on from here.", file=sys.stderr)
