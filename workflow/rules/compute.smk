"""The plain jobs. They store their results for all runs, and leave a flag for Snakemake."""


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
        f"{STORE}/jobs/table/{{key}}/{{run}}",
    log:
        f"{STORE}/logs/{{key}}-{{run}}.log",
    params:
        tasks=lambda wildcards: current().jobs[wildcards.key].calls,
    priority: 40
    threads: 1
    resources:
        mem_mb=lambda wildcards: current().jobs[wildcards.key].megabytes,
        runtime=lambda wildcards: current().jobs[wildcards.key].minutes,
        label=lambda wildcards: current().jobs[wildcards.key].label,
    message:
        "Computing {resources.label}"
    shell:
        "{STEP} compute {params.tasks:q} {output} 2>&1 | tee {log} >&2"


# The paper's examples come first.
use rule compute_table as compute_example with:
    input:
        ancient(compiled("tests")),
    output:
        f"{STORE}/jobs/example/{{key}}/{{run}}",
    priority: 80


# The further studies come last, and reuse the tables' cells.
use rule compute_table as compute_study with:
    output:
        f"{STORE}/jobs/study/{{key}}/{{run}}",
    priority: 30
