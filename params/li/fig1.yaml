title: "Li Fig. 1: water, a patchy-saturated layer and an elastic substrate"
include: media.yaml
stack: [{medium: water}, {medium: sediment, thickness: 20 m}, {medium: substrate}]
frequency: 100 Hz
angle: 15
figure: {notebook: geometry}
