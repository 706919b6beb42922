title: "Denneman Fig. 2: the four coefficients, and the surface wave"
description: Ratios of potentials at 10,000 rad/s. Beyond pc = 1 the incident wave is evanescent.
include: media.yaml
stack: [{medium: water}, {medium: sand, interface: open}]
amplitude: potential
frequency: 10000 rad/s
slowness: {from: 0, to: 1.3423122 s/km, points: 4000}  # pc from 0 to 2
figure:
  notebook: denneman_interface
  cases:
    Ks/Kb = ∞: {}
    Ks/Kb = 5: {media.sand.frame.grain_bulk_modulus: 29 GPa}
