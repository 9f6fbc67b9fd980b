# conda env create -f environment.yml && conda activate ecfpaper && snakemake
# Versions come from requirements.txt alone, so the two cannot drift apart.
name: ecfpaper
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - -r requirements.txt
      - -e .
