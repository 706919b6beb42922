title: "Kumari Fig. 7: thickness, incident S"
description: σ = 0.2 and K_cap = 0.005 K₂ in the layer.
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
set: {media.sandstone.saturation: 0.2}
incident: S
branch: decaying
amplitude: potential
frequency: 100 Hz
angle: {from: 0, to: 90, points: 1801}
sweep:
  stack.1.thickness: [0, 1 m, 10 m, inf]
figure:
  notebook: kumari_layer
  symbols: {stack.1.thickness: h}
