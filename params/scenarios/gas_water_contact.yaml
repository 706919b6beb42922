title: A gas–water contact
description: >-
  One sandstone with gas above and brine below. At the contact the fast wave pumps fluid across, and so loses energy
  to slow waves: little in the seismic band, more at sonic frequencies.
media:
  gas: {kind: fluid, density: 140, bulk_modulus: 55 MPa, viscosity: 0.022 cP}
  brine: {kind: fluid, density: 1040, bulk_modulus: 2.6 GPa, viscosity: 1 cP}
  gas_sand:
    kind: biot
    fluid: gas
    frame: &sandstone
      porosity: 30 %
      bulk_modulus: {rule: krief, grain_modulus: 37 GPa}
      shear_modulus: {rule: krief, grain_modulus: 44 GPa}
      grain_density: 2650
      grain_bulk_modulus: 37 GPa
      permeability: 1 D
      tortuosity: berryman
  brine_sand: {kind: biot, fluid: brine, frame: *sandstone}
stack:
  - {medium: gas_sand}
  - {medium: brine_sand}
frequency: [30 Hz, 1 kHz, 20 kHz]
angle: {from: 0, to: 60, points: 241}
