title: "Kumari Fig. 6: viscosity, incident P1"
description: h = 1 m; σ = 0.8 and K_cap = 0.005 K₂ in the layer.
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
set: {media.sandstone.saturation: 0.8}
incident: P1
branch: decaying
amplitude: potential
frequency: 100 Hz
angle: {from: 0, to: 90, points: 1801}
figure:
  notebook: kumari_layer
  cases:
    inviscid: {media.water.viscosity: 0, media.air.viscosity: 0, media.oil.viscosity: 0, media.sandstone.dissipation: [0, 0]}
    viscous: {}
