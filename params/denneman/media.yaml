# Denneman et al.: the caption of Fig. 2.
media:
  water: {kind: fluid, density: 1000, bulk_modulus: 2.22 GPa, viscosity: 0.001 Pa s}
  sand:
    kind: biot
    drag: jkd
    fluid: water
    frame: {porosity: 0.24, bulk_modulus: 5.8 GPa, shear_modulus: 3.4 GPa, grain_density: 2760,
      grain_bulk_modulus: inf, permeability: 0.39e-12, tortuosity: 2.3}
