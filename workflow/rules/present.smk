"""From finished jobs to what people read."""

from glob import glob


for study in [name for name, one in plan.studies.items() if one.frames]:

    rule:
        name: f"collect_{study}"
        localrule: True
        input:
            labelled,
            lambda _, study=study: settled().study_inputs(study),
        output:
            plan.frame_files(*plan.studies[study].frames),
        log:
            f"{RUN}/logs/collect_{study}.log",
        params:
            study=study,
        priority: 60
        resources:
            local_cores=1,
        message:
            "Collecting the results of {params.study}"
        shell:
            "{STEP} collect {RUN:q} {params.study} > {log:q} 2>&1"


for table in plan.tables:

    rule:
        name: f"export_{table}"
        localrule: True
        input:
            labelled,
            plan.table_inputs(table),
        output:
            plan.table_files(table),
        log:
            f"{RUN}/logs/export_{table}.log",
        params:
            table=table,
        priority: 20
        resources:
            local_cores=1,
        message:
            "Writing {params.table} and its power curves"
        shell:
            "{STEP} table {RUN:q} {params.table} > {log:q} 2>&1"


for notebook in plan.notebooks:

    rule:
        name: f"render_{notebook.name}"
        localrule: True
        input:
            f"notebooks/{notebook.name}.ipynb",
            compiled("tests"),
            labelled,
            plan.notebook_inputs(notebook),
        output:
            plan.notebook_files(notebook),
        log:
            f"{RUN}/logs/{notebook.name}.log",
        params:
            notebook=notebook.name,
        priority: 50 if notebook.records else 20
        threads: 1 if plan.is_paper else session.cores_here(workflow)
        resources:
            local_cores=1,
        message:
            "Running the notebook {params.notebook}"
        shell:
            "ECFPAPER_WORKERS={threads} {STEP} render {RUN:q} {params.notebook} > {log:q} 2>&1"


rule write_report:
    localrule: True
    input:
        sorted(glob("paper/*.typ") + glob("paper/*.bib") + glob("replication/studies/*/*.typ")),
        labelled,
        lambda _: settled().results,
    output:
        plan.report,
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
