title: "Kumari Fig. 1: three porous media, each with two fluids"
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
branch: decaying
frequency: 100 Hz
angle: 5
figure: {notebook: geometry}
