title: "Corredor Fig. 7: S waves from a compliant layer"
description: Case 4; incident P1 at 50 Hz.
include: media.yaml
stack: [{medium: background}, {medium: compliant_layer, thickness: 21.37 mm}, {medium: background}]
branch: principal
frequency: 50 Hz
angle: {from: 0, to: 90, points: 901}
sweep: {stack.1.thickness: [21.37 mm, 2.137 mm, 0.2137 mm]}  # 0.05%, 0.005% and 0.0005% of the wavelength, 42.75 m
figure:
  notebook: corredor_layer
  symbols: {stack.1.thickness: h}
  columns: 2
  panels: [[reflection, S, log magnitude], [transmission, S, log magnitude], [reflection, S, phase], [transmission, S, phase]]
