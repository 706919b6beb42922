title: Surface and guided waves of a soft seabed
description: Ten metres of water-saturated sand on soft rock, under deep water.
media:
  water: {kind: fluid, density: 1000, bulk_modulus: 2.25 GPa, viscosity: 1 cP}
  sand:
    kind: biot
    fluid: water
    frame: {porosity: 0.38, bulk_modulus: 200 MPa, shear_modulus: 150 MPa, grain_density: 2650,
            grain_bulk_modulus: 36 GPa, permeability: 10 D, tortuosity: 1.5}
  rock: {kind: elastic, density: 2200, p_velocity: 2200, s_velocity: 900}
stack: [{medium: water}, {medium: sand, thickness: 10 m}, {medium: rock}]
frequency: {from: 2 Hz, to: 60 Hz, points: 59}
slowness: {from: 1.112 s/km, to: 5 s/km, points: 2}  # 900 down to 200 m/s
figure: {notebook: surface_waves}
