title: "Kumari Fig. 10: capillary modulus, incident S"
description: h = 1 m, and σ = 0.5 in the layer; K_cap is 0.1, 0.02 and 0.005 K₂.
include: media.yaml
stack:
  - {medium: air_water_loam}
  - {medium: sandstone, thickness: 1 m, interface: partial_stress}
  - {medium: oil_water_loam, interface: partial_stress}
incident: S
branch: decaying
amplitude: potential
frequency: 1 kHz
angle: {from: 0, to: 90, points: 1801}
sweep:
  media.sandstone.capillary_modulus: [225 MPa, 45 MPa, 11.25 MPa]
figure:
  notebook: kumari_layer
  symbols: {media.sandstone.capillary_modulus: Kcap}
