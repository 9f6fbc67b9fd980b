"""The plain jobs. Their files are named by their settings and code, and shared by all runs."""


rule compile_tests:
    output:
        compiled("tests"),
    log:
        f"{STORE}/logs/compile_tests.log",
    params:
        part="tests",
    message:
        "Compiling the {params.part}"
    priority: 90
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    shell:
        "{STEP} compile {params.part} {output} > {log} 2>&1"


use rule compile_tests as compile_engine with:
    output:
        compiled("engine"),
    log:
        f"{STORE}/logs/compile_engine.log",
    params:
        part="engine",
    priority: 70


# Compiling comes first, but its time says nothing of a result: a copied folder keeps them all.
rule compute_table:
    input:
        ancient(compiled("tests")),
        ancient(compiled("engine")),
    output:
        f"{STORE}/jobs/{{key}}",
    log:
        f"{STORE}/logs/{{key}}.log",
    wildcard_constraints:
        key="table-[0-9a-f]+",
    params:
        tasks=lambda wildcards: plan.tasks_json(wildcards.key),
    priority: 40
    threads: 1
    resources:
        mem_mb=lambda wildcards: plan.megabytes(wildcards.key),
        runtime=lambda wildcards: plan.minutes(wildcards.key),
        label=lambda wildcards: plan.jobs[wildcards.key].label,
    message:
        "Computing {resources.label}"
    shell:
        "{STEP} compute {params.tasks:q} {output} 2>&1 | tee {log} >&2"


# The paper's examples come first.
use rule compute_table as compute_example with:
    input:
        ancient(compiled("tests")),
    wildcard_constraints:
        key="example-[0-9a-f]+",
    priority: 80


# The further studies come last, and reuse the tables' cells.
use rule compute_table as compute_study with:
    wildcard_constraints:
        key="study-[0-9a-f]+",
    priority: 30
