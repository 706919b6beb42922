# Kumari et al. 2017, section 7.1, as printed. Their fluid 2, water, comes first here.
media:
  water: {kind: fluid, density: 997, bulk_modulus: 2.25 GPa, viscosity: 0.001 Pa s}
  air: {kind: fluid, density: 1.1, bulk_modulus: 0.145 MPa, viscosity: 18e-6 Pa s}
  oil: {kind: fluid, density: 762, bulk_modulus: 0.57 GPa, viscosity: 0.00144 Pa s}
  air_water_loam:
    kind: two_fluid
    frame: {porosity: 0.45, bulk_modulus: 8.33 MPa, shear_modulus: 3.83 MPa, grain_density: 2650, permeability: 5.3e-13}
    fluids: [water, air]
    saturation: 0.5
    capillary_modulus: 11.25 MPa  # 0.005 K₂
    van_genuchten_n: 2.145
    pore_connectivity: 0.5
    stiffness: drained_frame
  sandstone:
    kind: two_fluid
    frame: {porosity: 0.45, bulk_modulus: 12 GPa, shear_modulus: 9 GPa, grain_density: 2650}
    fluids:
      - {density: 990, bulk_modulus: 2.25 GPa}  # water
      - {density: 103, bulk_modulus: 3.7 MPa}   # CO₂
    saturation: 0.5               # these two, unless a figure's caption says otherwise
    capillary_modulus: 11.25 MPa
    dissipation: [1 MPa s/m^2, 0.04 MPa s/m^2]
    stiffness: drained_frame
  oil_water_loam:
    kind: two_fluid
    frame: {porosity: 0.45, bulk_modulus: 8.33 MPa, shear_modulus: 3.85 MPa, grain_density: 2650, permeability: 8e-13}
    fluids: [water, oil]
    saturation: 0.5
    capillary_modulus: 11.25 MPa
    van_genuchten_n: 2.037
    pore_connectivity: 0.5
    stiffness: drained_frame
