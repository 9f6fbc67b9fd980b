"""The parts of the paper that can be built by name, as in `snakemake figure3`."""

POWER_CURVES = expand("figures/power_{table}.{kind}", table=plan.tables, kind=["pdf", "png"])


def part(name, *files):
    """These files of the run's folder, less any that need data which are not at hand."""
    return lambda wildcards: [*preparations(wildcards), *settled().part(name, files)]


rule pdf:
    input:
        part("pdf", "paper.pdf"),


rule figure1:
    input:
        part("figure1", "figures/figure1.pdf", "figures/figure1.png"),


rule figure2:
    input:
        part("figure2", "figures/figure2.pdf", "figures/figure2.png"),


rule figure3:
    input:
        part("figure3", "figures/figure3.pdf", "figures/figure3.png"),


rule figures:
    input:
        part(
            "figures",
            *expand("figures/figure{n}.{kind}", n=[1, 2, 3], kind=["pdf", "png"]),
            *POWER_CURVES,
        ),


rule table4:
    input:
        part("table4", "tables/table4.csv", "tables/table4.tex", "notebooks/03_temperature.html"),


rule real_data:
    input:
        part(
            "real_data",
            "notebooks/03_temperature.html",
            "notebooks/04_nox.html",
            "notebooks/05_growth.html",
            "tables/table4.csv",
            "real_data.csv",
            "data_tests.csv",
        ),


rule summary:
    input:
        part("summary", "notebooks/00_summary.html"),


rule method:
    input:
        part("method", "notebooks/01_method.html"),


rule simulations:
    input:
        part("simulations", "notebooks/02_simulations.html", *POWER_CURVES),


rule temperature:
    input:
        part("temperature", "notebooks/03_temperature.html"),


rule nox:
    input:
        part("nox", "notebooks/04_nox.html"),


rule growth:
    input:
        part("growth", "notebooks/05_growth.html"),


rule verdict:
    input:
        part("verdict", "notebooks/06_verdict.html"),


rule departures:
    input:
        part("departures", "notebooks/07_departures.html"),


rule theorems:
    input:
        part("theorems", "notebooks/08_theorems.html"),


rule calibration:
    input:
        part("calibration", "notebooks/09_calibration.html"),


rule own_data:
    input:
        part("own_data", "notebooks/10_own_data.html"),


rule level:
    input:
        part("level", "notebooks/11_level.html"),


rule rivals:
    input:
        part("rivals", "notebooks/12_rivals.html"),


rule recipes:
    input:
        part("recipes", "notebooks/13_recipes.html"),


rule sizes:
    input:
        part("sizes", "notebooks/14_sizes.html"),


# The settings name the tables (table1 to table3, and a reader's own), and a reader names the
# notebooks and studies that they add.
for name, files in plan.named_parts.items():
    if not workflow.is_rule(name):

        rule:
            name: name
            input:
                part(name, *files),
