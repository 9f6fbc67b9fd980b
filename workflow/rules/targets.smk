"""The parts of the paper that can be built by name, as in `snakemake figure3`."""


def part(name, files):
    """These files of the run's folder, less any that need data which are not at hand."""
    return lambda wildcards: [*preparations(wildcards), *settled().part(name, files)]


for name, files in plan.targets.items():
    if not workflow.is_rule(name):

        rule:
            name: name
            input:
                part(name, files),
