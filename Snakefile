"""Parameter files → notebooks → figures → verdicts → report. Run `snakemake all`."""

import sys

from porowave.workflow._graph import Graph

graph = Graph(part_points=int(config.get("part_points", 2_000_000)))
STEP = [sys.executable, "-m", "porowave.workflow"]


wildcard_constraints:
    folder="(?!sweeps/)[^/]+",
    name="[^/]+",
    part=r"\d+",


localrules:
    all,
    code,
    report,
    verify,
    record,
    sweeps,


rule all:
    """Every figure and the report. Fails if a verdict or value differs from the recorded one."""
    input:
        "results/verified.txt",
        graph.figure_files,


rule code:
    """One file that stands for all the code a folder's jobs run, which keeps their messages short."""
    input:
        graph.code_inputs,
    output:
        "results/logs/{folder}/code.sha256",
    log:
        "results/logs/{folder}/code.log",
    message:
        "The code for {wildcards.folder} is new"
    shell:
        "{STEP:q} fingerprint {log:q} {output:q} {input:q}"


rule figure:
    """One papermill run: a notebook on one parameter file."""
    input:
        unpack(graph.figure_inputs),
    output:
        multiext("results/{folder}/{name}", ".png", ".pdf", ".csv", ".ipynb"),
        directory("results/{folder}/{name}.files"),
    log:
        "results/logs/{folder}/{name}.log",
    shell:
        "{STEP:q} figure {log:q} {input.notebook:q} {input.parameters:q} {output[3]:q}"


rule judge:
    """A paper's claims, and its own method against the solver."""
    input:
        graph.judge_inputs,
    output:
        "results/{folder}/verdicts.json",
    log:
        "results/logs/{folder}/verdicts.log",
    priority: 1
    shell:
        "{STEP:q} judge {log:q} params/{wildcards.folder:q} {output:q}"


rule report:
    input:
        graph.report_inputs,
    output:
        "results/index.html",
        "results/claims.csv",
        "results/drift.txt",
        graph.pages,
        directory("results/sources"),
    log:
        "results/logs/report.log",
    shell:
        "{STEP:q} report {log:q}"


rule verify:
    """A rule of its own, so that a drift leaves the report standing to show it."""
    input:
        "results/drift.txt",
    output:
        "results/verified.txt",
    log:
        "results/logs/verify.log",
    shell:
        "{STEP:q} verify {log:q} {input:q} {output:q}"


rule record:
    """Accept this run's verdicts and values as the expected ones."""
    input:
        expand("results/{folder}/verdicts.json", folder=graph.papers),
    log:
        "results/logs/record.log",
    shell:
        "{STEP:q} record {log:q} {input:q}"


rule sweeps:
    """Every file in params/sweeps/, solved in parts."""
    input:
        expand("results/sweeps/{name}.nc", name=graph.sweeps),


rule sweep_part:
    input:
        unpack(graph.sweep_inputs),
    output:
        temp("results/sweeps/parts/{name}/{part}.npz"),
    log:
        "results/logs/sweeps/{name}/{part}.log",
    params:
        points=graph.part_points,
    shell:
        "{STEP:q} part {log:q} {input.parameters:q} {params.points} {wildcards.part} {output:q}"


rule sweep_merge:
    input:
        unpack(graph.sweep_inputs),
        parts=graph.sweep_parts,
    output:
        "results/sweeps/{name}.nc",
    log:
        "results/logs/sweeps/{name}/merge.log",
    params:
        points=graph.part_points,
    shell:
        "{STEP:q} merge {log:q} {input.parameters:q} {params.points} results/sweeps/parts/{wildcards.name:q} {output:q}"
