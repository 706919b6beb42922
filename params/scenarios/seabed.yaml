title: A sandy seabed
description: >-
  Five metres of medium sand on rock, under sea water. The ridges in the maps are the sand's resonances; flow in its
  pores damps them as the frequency rises.
media:
  sea_water: {kind: fluid, density: 1025, p_velocity: 1500, viscosity: 1 cP}
  sand:
    kind: biot
    fluid: sea_water
    frame: {porosity: 38.5 %, bulk_modulus: 43.6 MPa, shear_modulus: 29.2 MPa, loss_factor: 0.05,
            grain_density: 2.69 g/cm^3, grain_bulk_modulus: 32 GPa, permeability: 25 D, tortuosity: 1.35}
  rock: {kind: elastic, density: 2460, p_velocity: 4463, s_velocity: 2403}
stack:
  - {medium: sea_water}
  - {medium: sand, thickness: 5 m}
  - {medium: rock}
frequency: {from: 20 Hz, to: 2 kHz, points: 121, spacing: log}
angle: {from: 0, to: 90, points: 91}
