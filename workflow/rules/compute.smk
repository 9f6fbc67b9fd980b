"""The plain jobs. Their files are named by their settings and code, and shared by all runs."""


for part, priority in [("tests", 90), ("engine", 70)]:

    rule:
        name: f"compile_{part}"
        output:
            compiled(part),
        log:
            f"{STORE}/logs/compile_{part}.log",
        params:
            part=part,
        message:
            "Compiling the {params.part}"
        priority: priority
        threads: 1
        resources:
            mem_mb=1000,
            runtime=15,
        shell:
            "{STEP} compile {params.part} {output} > {log} 2>&1"


# The further studies come last, and reuse the tables' cells.
for stage, priority in [("table", 40), ("study", 30)]:

    rule:
        name: f"compute_{stage}"
        input:
            compiled("tests", "engine"),
        output:
            f"{STORE}/jobs/{{key}}",
        log:
            f"{STORE}/logs/{{key}}.log",
        wildcard_constraints:
            key=f"{stage}-[0-9a-f]+",
        params:
            tasks=lambda wildcards: plan.tasks_json(wildcards.key),
        priority: priority
        threads: 1
        resources:
            mem_mb=lambda wildcards: plan.megabytes(wildcards.key),
            runtime=lambda wildcards: plan.minutes(wildcards.key),
            label=lambda wildcards: plan.jobs[wildcards.key].label,
        message:
            "Computing {resources.label}"
        shell:
            "{STEP} compute {params.tasks:q} {output} 2>&1 | tee {log} >&2"
