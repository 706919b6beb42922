# `snakemake sweeps` solves each file here in parts, and merges them into results/sweeps/NAME.nc.
title: The sandy seabed over thickness and permeability
include: ../scenarios/seabed.yaml
stack: [{medium: sea_water}, {medium: sand, thickness: 5 m}, {medium: rock}]
frequency: {from: 20 Hz, to: 2 kHz, points: 200, spacing: log}
angle: {from: 0, to: 89, points: 90}
sweep:
  stack.1.thickness: {from: 1 m, to: 20 m, points: 20}
  media.sand.frame.permeability: {from: 1 D, to: 100 D, points: 15, spacing: log}
