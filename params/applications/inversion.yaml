title: Shear modulus and permeability from a surface wave (synthetic data)
description: >-
  Denneman's inverse problem. The data are synthetic: the surface wave of the paper's own water and sand, with seeded
  Gaussian noise.
include: ../denneman/media.yaml
stack: [{medium: water}, {medium: sand}]
frequency: {from: 500 Hz, to: 20 kHz, points: 12, spacing: log}
slowness: {from: 0.85 s/km, to: 1.2 s/km, points: 2}
figure:
  notebook: inversion
  bounds:
    media.sand.frame.shear_modulus: [2 GPa, 6 GPa]
    media.sand.frame.permeability: [10 mD, 3 D]
  relative_noise: {velocity: 0.005, attenuation: 0.1}
  repeats: 100
  seed: 1
