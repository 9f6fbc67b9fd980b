# conda env create -f environment.yml && conda activate ecfpaper && snakemake
# Versions come from requirements.txt alone, so the two cannot drift apart.
name: ecfpaper
channels:
  - conda-forge
  - nodefaults
dependencies:
  # For later Pythons, an Intel Mac has no wheel of fdasrsf.
  - python>=3.11,<3.13
  - pip
  - pip:
      - -r requirements.txt
      - -e .
