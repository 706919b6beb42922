"""The steps that the Snakefile runs, and `porowave init`."""
