"""From finished jobs to what people read.

Steps read settings.json, which is written when the run is planned. It is not their input: a rule
runs again when its fingerprint changes, which covers the code and only the settings that it uses.
"""


for study, jobs in plan.study_jobs.items():

    rule:
        name: f"collect_{study}"
        localrule: True
        input:
            plan.stamp(f"collect_{study}", plan.study_fingerprint(study)),
            [job_file(job) for job in jobs],
        output:
            plan.frame_files(plan.studies[study].FRAMES),
        log:
            f"{RUN}/logs/collect_{study}.log",
        params:
            study=study,
            fingerprint=plan.study_fingerprint(study),
        priority: 60
        message:
            "Collecting the results of {params.study}"
        shell:
            "{STEP} collect {RUN:q} {params.study} > {log:q} 2>&1"


for table in plan.tables:

    rule:
        name: f"export_{table}"
        localrule: True
        input:
            plan.stamp(f"export_{table}", plan.table_fingerprint(table)),
            plan.table_inputs(table),
        output:
            plan.table_files(table),
        log:
            f"{RUN}/logs/export_{table}.log",
        params:
            table=table,
            fingerprint=plan.table_fingerprint(table),
        priority: 20
        message:
            "Writing {params.table} and its power curves"
        shell:
            "{STEP} table {RUN:q} {params.table} > {log:q} 2>&1"


for notebook, needs in plan.notebooks.items():

    rule:
        name: f"render_{notebook}"
        localrule: True
        input:
            plan.compiled("tests"),
            plan.stamp(notebook, plan.notebook_fingerprint(notebook)),
            plan.frame_files(needs.frames),
        output:
            plan.notebook_files(notebook),
        log:
            f"{RUN}/logs/{notebook}.log",
        params:
            notebook=notebook,
            fingerprint=plan.notebook_fingerprint(notebook),
        priority: 50 if "real_data" in needs.frames else 20
        message:
            "Running the notebook {params.notebook}"
        shell:
            "{STEP} render {RUN:q} {params.notebook} > {log:q} 2>&1"


rule write_report:
    localrule: True
    input:
        "paper/paper.typ",
        "paper/journal.typ",
        plan.stamp("all", plan.full_fingerprint),
        plan.results,
    output:
        f"{RUN}/paper.pdf",
    log:
        f"{RUN}/logs/report.log",
    params:
        fingerprint=plan.full_fingerprint,
    message:
        "Typesetting the report"
    shell:
        "{STEP} report {RUN:q} > {log:q} 2>&1"


rule write_index:
    localrule: True
    input:
        plan.stamp("all", plan.full_fingerprint),
        files=plan.outputs,
    output:
        f"{RUN}/index.html",
    log:
        f"{RUN}/logs/index.log",
    params:
        fingerprint=plan.full_fingerprint,
    message:
        "Linking the outputs"
    shell:
        "{STEP} index {RUN:q} {input.files:q} > {log:q} 2>&1"


if plan.publishes:

    # The committed files are no rule's outputs, so they never make a fresh clone look built,
    # and a failed job cannot remove them.
    rule write_committed_copies:
        localrule: True
        input:
            list(plan.copies),
        output:
            f"{RUN}/.published",
        log:
            f"{RUN}/logs/publish.log",
        params:
            copies=lambda _: json.dumps(plan.copies),
        message:
            "Updating notebooks/rendered/, figures/ and paper/"
        shell:
            "{STEP} publish {params.copies:q} {output:q} > {log:q} 2>&1"
