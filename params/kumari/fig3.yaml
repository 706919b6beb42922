title: "Kumari Fig. 3: saturation, incident P1"
description: h = 1 m, and K_cap = 0.02 K₂ in the layer.
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
set: {media.sandstone.capillary_modulus: 45 MPa}
incident: P1
branch: decaying
amplitude: potential
frequency: 1 kHz
angle: {from: 0, to: 90, points: 1801}
sweep:
  media.sandstone.saturation: [0.01, 0.5, 0.99]
figure:
  notebook: kumari_layer
  symbols: {media.sandstone.saturation: σ}
