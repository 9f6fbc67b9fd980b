"""The notebooks. Each has outputs of its own, and so a copy of this rule under its own name."""

for chapter in plan.chapters:

    rule:
        name: f"render_{chapter.name}"
        localrule: True
        input:
            f"notebooks/{chapter.source.name}",
            ancient(compiled("tests")),
            labelled,
            reads=plan.result_files(*chapter.reads),
        output:
            plan.chapter_files(chapter),
        log:
            f"{RUN}/logs/{chapter.name}.log",
        params:
            notebook=chapter.name,
        priority: 50
        threads: 1 if plan.is_paper else session.cores_here(workflow)
        resources:
            local_cores=1,
        message:
            "Running the notebook {params.notebook}"
        shell:
            "ECFPAPER_WORKERS={threads} {STEP} render {RUN:q} {params.notebook:q} {input.reads:q}"
            " > {log:q} 2>&1"
