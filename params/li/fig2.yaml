title: "Li Fig. 2: reflection against angle"
description: Five thicknesses at 100 Hz, for two pairs of fluids and two water saturations.
include: media.yaml
stack: [{medium: water}, {medium: sediment, thickness: 1 m}, {medium: substrate}]
frequency: 100 Hz
angle: {from: 0, to: 90, points: 1801}
sweep: {stack.1.thickness: [0, 1 m, 20 m, 200 m, inf]}
figure:
  notebook: li_layer
  symbols: {stack.1.thickness: h}
  cases:
    gas–water, S₁ = 0.1: {media.sediment.fluids.1: gas, media.sediment.saturation: 0.1}
    gas–water, S₁ = 0.9: {media.sediment.fluids.1: gas, media.sediment.saturation: 0.9}
    oil–water, S₁ = 0.1: {media.sediment.fluids.1: oil, media.sediment.saturation: 0.1}
    oil–water, S₁ = 0.9: {media.sediment.fluids.1: oil, media.sediment.saturation: 0.9}
