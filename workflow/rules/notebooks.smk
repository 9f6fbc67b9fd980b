"""A rule for each notebook, since each saves other figures. Its cells say which."""


def needed_by(name):
    return [compiled("tests"), labelled, *plan.results_read_by(Chapter(name))]


def saved_by(name):
    """The executed notebook, its page, and the figures and tables that it saves."""
    return plan.chapter_files(Chapter(name))


rule render_00_summary:
    localrule: True
    input:
        "notebooks/00_summary.ipynb",
        needed_by("00_summary"),
    output:
        saved_by("00_summary"),
    log:
        f"{RUN}/logs/00_summary.log",
    params:
        notebook=lambda _, input: Path(input[0]).stem,
    priority: 50
    threads: 1 if plan.is_paper else session.cores_here(workflow)
    resources:
        local_cores=1,
    message:
        "Running the notebook {params.notebook}"
    shell:
        "ECFPAPER_WORKERS={threads} {STEP} render {RUN:q} {params.notebook:q} > {log:q} 2>&1"


use rule render_00_summary as render_01_method with:
    input:
        "notebooks/01_method.ipynb",
        needed_by("01_method"),
    output:
        saved_by("01_method"),
    log:
        f"{RUN}/logs/01_method.log",


use rule render_00_summary as render_02_simulations with:
    input:
        "notebooks/02_simulations.ipynb",
        needed_by("02_simulations"),
    output:
        saved_by("02_simulations"),
    log:
        f"{RUN}/logs/02_simulations.log",


use rule render_00_summary as render_03_temperature with:
    input:
        "notebooks/03_temperature.ipynb",
        needed_by("03_temperature"),
    output:
        saved_by("03_temperature"),
    log:
        f"{RUN}/logs/03_temperature.log",


use rule render_00_summary as render_04_nox with:
    input:
        "notebooks/04_nox.ipynb",
        needed_by("04_nox"),
    output:
        saved_by("04_nox"),
    log:
        f"{RUN}/logs/04_nox.log",


use rule render_00_summary as render_05_growth with:
    input:
        "notebooks/05_growth.ipynb",
        needed_by("05_growth"),
    output:
        saved_by("05_growth"),
    log:
        f"{RUN}/logs/05_growth.log",


use rule render_00_summary as render_06_verdict with:
    input:
        "notebooks/06_verdict.ipynb",
        needed_by("06_verdict"),
    output:
        saved_by("06_verdict"),
    log:
        f"{RUN}/logs/06_verdict.log",


use rule render_00_summary as render_07_departures with:
    input:
        "notebooks/07_departures.ipynb",
        needed_by("07_departures"),
    output:
        saved_by("07_departures"),
    log:
        f"{RUN}/logs/07_departures.log",


use rule render_00_summary as render_08_theorems with:
    input:
        "notebooks/08_theorems.ipynb",
        needed_by("08_theorems"),
    output:
        saved_by("08_theorems"),
    log:
        f"{RUN}/logs/08_theorems.log",


use rule render_00_summary as render_09_calibration with:
    input:
        "notebooks/09_calibration.ipynb",
        needed_by("09_calibration"),
    output:
        saved_by("09_calibration"),
    log:
        f"{RUN}/logs/09_calibration.log",


use rule render_00_summary as render_10_own_data with:
    input:
        "notebooks/10_own_data.ipynb",
        needed_by("10_own_data"),
    output:
        saved_by("10_own_data"),
    log:
        f"{RUN}/logs/10_own_data.log",


use rule render_00_summary as render_11_level with:
    input:
        "notebooks/11_level.ipynb",
        needed_by("11_level"),
    output:
        saved_by("11_level"),
    log:
        f"{RUN}/logs/11_level.log",


use rule render_00_summary as render_12_rivals with:
    input:
        "notebooks/12_rivals.ipynb",
        needed_by("12_rivals"),
    output:
        saved_by("12_rivals"),
    log:
        f"{RUN}/logs/12_rivals.log",


use rule render_00_summary as render_13_recipes with:
    input:
        "notebooks/13_recipes.ipynb",
        needed_by("13_recipes"),
    output:
        saved_by("13_recipes"),
    log:
        f"{RUN}/logs/13_recipes.log",


use rule render_00_summary as render_14_sizes with:
    input:
        "notebooks/14_sizes.ipynb",
        needed_by("14_sizes"),
    output:
        saved_by("14_sizes"),
    log:
        f"{RUN}/logs/14_sizes.log",


# A notebook that a reader adds gets such a rule by itself.
for added in (one.name for one in plan.chapters):
    if not workflow.is_rule(f"render_{added}"):

        use rule render_00_summary as render_added with:
            name: f"render_{added}"
            input:
                f"notebooks/{added}.ipynb",
                needed_by(added),
            output:
                saved_by(added),
            log:
                f"{RUN}/logs/{added}.log",
