"""From finished jobs to what people read."""

import re

from replication.studies import results


rule collect_result:
    localrule: True
    input:
        labelled,
        lambda wildcards: settled().job_flags(wildcards.result),
        reads=lambda wildcards: settled().result_files(*results()[wildcards.result].reads),
    output:
        f"{RUN}/{{result}}.csv",
    log:
        f"{RUN}/logs/collect_{{result}}.log",
    wildcard_constraints:
        result="|".join(map(re.escape, results())),
    priority: 60
    resources:
        local_cores=1,
    message:
        "Collecting {wildcards.result}.csv"
    shell:
        "{STEP} collect {RUN:q} {wildcards.result:q} {input.reads:q} > {log:q} 2>&1"


rule export_table:
    localrule: True
    input:
        labelled,
        lambda wildcards: settled().table_flags(wildcards.table),
    output:
        multiext(f"{RUN}/tables/{{table}}", ".csv", ".tex"),
        multiext(f"{RUN}/figures/power_{{table}}", ".pdf", ".png"),
    log:
        f"{RUN}/logs/export_{{table}}.log",
    wildcard_constraints:
        table="|".join(map(re.escape, plan.tables)) or "(?!)",
    priority: 20
    resources:
        local_cores=1,
    message:
        "Writing {wildcards.table} and its power curves"
    shell:
        "{STEP} table {RUN:q} {wildcards.table} > {log:q} 2>&1"


rule export_table4:
    localrule: True
    input:
        labelled,
        f"{RUN}/temperature_tests.csv",
    output:
        multiext(f"{RUN}/tables/table4", ".csv", ".tex"),
    log:
        f"{RUN}/logs/export_table4.log",
    priority: 20
    resources:
        local_cores=1,
    message:
        "Writing table4"
    shell:
        "{STEP} table {RUN:q} table4 > {log:q} 2>&1"


rule write_report:
    localrule: True
    input:
        "paper/journal.typ",
        "paper/references.bib",
        labelled,
        lambda _: settled().chapter_files(*settled().chapters),
    output:
        f"{RUN}/paper.pdf",
    log:
        f"{RUN}/logs/report.log",
    resources:
        local_cores=1,
    message:
        "Typesetting the report"
    shell:
        "{STEP} report {RUN:q} > {log:q} 2>&1"


rule write_index:
    localrule: True
    input:
        labelled,
        files=lambda _: settled().outputs,
    output:
        f"{RUN}/index.html",
    log:
        f"{RUN}/logs/index.log",
    resources:
        local_cores=1,
    message:
        "Linking the outputs"
    shell:
        "{STEP} index {RUN:q} {input.files:q} > {log:q} 2>&1"


def committed_copies(wildcards):
    if not settled().publishes:
        return []
    flag, again = rules.write_committed_copies.output
    return [flag, again] if out_of_date(plan.copies) else [flag]


if plan.publishes:

    rule collect_for_notebooks:
        localrule: True
        input:
            labelled,
            plan.result_files(*plan.results),
        output:
            f"{RUN}/.results.json",
        log:
            f"{RUN}/logs/keep.log",
        priority: 20
        resources:
            local_cores=1,
        message:
            "Gathering the results that notebooks start from"
        shell:
            "{STEP} keep {RUN:q} {output:q} > {log:q} 2>&1"

    # The committed files are no rule's outputs, so they never make a fresh clone look built,
    # and a failed job cannot remove them.
    rule write_committed_copies:
        localrule: True
        input:
            list(plan.copies),
        output:
            flag=f"{RUN}/.published",
            again=touch(f"{RUN}/.republish"),  # Removed on success, so that it can be asked for.
        log:
            f"{RUN}/logs/publish.log",
        params:
            copies=lambda _: json.dumps(plan.copies),
        resources:
            local_cores=1,
        message:
            "Updating notebooks/rendered/, figures/ and paper/"
        shell:
            "{STEP} publish {params.copies:q} {output.flag:q} > {log:q} 2>&1"
