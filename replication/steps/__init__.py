"""What the Snakefile plans, and the steps that its rules run."""
