title: "Corredor Fig. 4: a slow wave meets a gas layer between water and oil"
description: Case 3, one frame with three fluids; incident P2 at 50 kHz.
include: media.yaml
stack: [{medium: water_sandstone}, {medium: gas_sandstone, thickness: 0.1 cm}, {medium: oil_sandstone}]
incident: P2
branch: principal
frequency: 50 kHz
angle: {from: 0, to: 90, points: 901}
sweep: {stack.1.thickness: [0, 0.1 cm, 0.4 cm]}
figure:
  notebook: corredor_layer
  symbols: {stack.1.thickness: h}
  columns: 3
  panels: [[reflection, P1, magnitude], [reflection, P2, magnitude], [reflection, S, magnitude]]
