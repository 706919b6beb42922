title: "Kumari Fig. 4: frequency, incident P1"
description: h = 1 m; σ = 0.5 and K_cap = 0.005 K₂ in the layer.
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
incident: P1
branch: decaying
amplitude: potential
frequency: [100 Hz, 500 Hz, 1 kHz]
angle: {from: 0, to: 90, points: 1801}
figure:
  notebook: kumari_layer
  symbols: {frequency: f}
