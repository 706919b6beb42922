# Corredor et al. 2014: Table I and section IV.
media:
  water: {kind: fluid, density: 1.0 g/cm^3, bulk_modulus: 2.25 GPa, viscosity: 0.01 Poise}
  oil: {kind: fluid, density: 0.7 g/cm^3, bulk_modulus: 0.57 GPa, viscosity: 0.04 Poise}
  gas: {kind: fluid, density: 0.1398 g/cm^3, bulk_modulus: 0.05543 GPa, viscosity: 0.00022 Poise}

  # Case 1 as Biot media: all but 1e-8 is pore, and the frame vanishes faster than its mass.
  porous_water:
    kind: biot
    drag: darcy
    frame: &vanishing {porosity: 0.99999999, bulk_modulus: 1e-3 Pa, shear_modulus: 1e-3 Pa, grain_density: 2.65 g/cm^3,
      grain_bulk_modulus: 37 GPa, permeability: 1 D, tortuosity: berryman}
    fluid: water
  porous_oil: {kind: biot, drag: darcy, frame: *vanishing, fluid: oil}
  porous_gas: {kind: biot, drag: darcy, frame: *vanishing, fluid: gas}

  # Case 2, and the same with 1e-8 of pores.
  stiff_solid: {kind: elastic, density: 2.65 g/cm^3, bulk_modulus: 37 GPa, shear_modulus: 44 GPa}
  soft_solid: {kind: elastic, density: 2.55 g/cm^3, bulk_modulus: 25 GPa, shear_modulus: 9 GPa}
  porous_stiff_solid:
    kind: biot
    drag: darcy
    frame: {porosity: 1e-8, bulk_modulus: 37 GPa, shear_modulus: 44 GPa, grain_density: 2.65 g/cm^3,
      grain_bulk_modulus: 37 GPa, permeability: 1 D, tortuosity: berryman}
    fluid: water
  porous_soft_solid:
    kind: biot
    drag: darcy
    frame: {porosity: 1e-8, bulk_modulus: 25 GPa, shear_modulus: 9 GPa, grain_density: 2.55 g/cm^3,
      grain_bulk_modulus: 25 GPa, permeability: 1 D, tortuosity: berryman}
    fluid: water

  # Case 3.
  water_sandstone:
    kind: biot
    drag: darcy
    frame: &sandstone {porosity: 0.297, bulk_modulus: 8.66 GPa, shear_modulus: 6.5 GPa, grain_density: 2.65 g/cm^3,
      grain_bulk_modulus: 37 GPa, permeability: 1.9 D, tortuosity: berryman}
    fluid: water
  gas_sandstone: {kind: biot, drag: darcy, frame: *sandstone, fluid: gas}
  oil_sandstone: {kind: biot, drag: darcy, frame: *sandstone, fluid: oil}

  # Case 4, as printed. The grain density is not stated.
  background:
    kind: biot
    drag: darcy
    frame: {porosity: 0.25, bulk_modulus: 1.17 GPa, shear_modulus: 1.4 GPa, grain_density: 2.65 g/cm^3,
      grain_bulk_modulus: 37 GPa, permeability: 0.18 D, tortuosity: berryman}
    fluid: water
  compliant_layer:
    kind: biot
    drag: darcy
    frame: {porosity: 0.5, bulk_modulus: 0.58 GPa, shear_modulus: 0.6 GPa, grain_density: 2.65 g/cm^3,
      grain_bulk_modulus: 37 GPa, permeability: 2.22 D, tortuosity: berryman}
    fluid: water
