title: "Corredor Fig. 1: a porous layer between porous half-spaces"
description: The paper's geometry, drawn with the media of its case 3.
include: media.yaml
stack: [{medium: water_sandstone}, {medium: gas_sandstone, thickness: 4 mm}, {medium: oil_sandstone}]
frequency: 50 kHz
angle: 30
figure: {notebook: geometry}
