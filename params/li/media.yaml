# Li et al. 2020: Table 1 and section 4. The Biot–Willis constant follows from the moduli; see paper.yaml.
media:
  water: {kind: fluid, density: 1000, bulk_modulus: 2.25 GPa}
  pore_water: {kind: fluid, density: 1055, bulk_modulus: 3.01 GPa, viscosity: 0.001 Pa s}
  gas: {kind: fluid, density: 336, bulk_modulus: 0.13 GPa, viscosity: 0.00004 Pa s}
  oil: {kind: fluid, density: 750, bulk_modulus: 1 GPa, viscosity: 0.001 Pa s}
  sediment:
    kind: patchy
    frame:
      porosity: 0.32
      bulk_modulus: {rule: pride, grain_modulus: 40 GPa, consolidation: 18}
      shear_modulus: {rule: pride, grain_modulus: 42.7 GPa, consolidation: 18}
      grain_density: 2690
      grain_bulk_modulus: 40 GPa
      permeability: 9e-10
      tortuosity: 1.0
    fluids: [pore_water, gas]
    saturation: 0.1
    patch_radius: 0.01 m
  # λ = 20.6 GPa, so K = λ + 2μ/3.
  substrate: {kind: elastic, density: 2460, bulk_modulus: 30.066666666666666 GPa, shear_modulus: 14.2 GPa}
