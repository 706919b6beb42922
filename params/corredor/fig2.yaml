title: "Corredor Fig. 2: water, 1 mm of oil, gas"
description: Case 1, the limit of three inviscid fluids.
include: media.yaml
stack: [{medium: water}, {medium: oil, thickness: 0.1 cm}, {medium: gas}]
frequency: 50 Hz
angle: {from: 0, to: 90, points: 901}
figure:
  notebook: corredor_limits
  classical_method: three-fluid closed form
  biot_limit:
    {stack.0.medium: porous_water, stack.1.medium: porous_oil, stack.2.medium: porous_gas,
     media.water.viscosity: 0, media.oil.viscosity: 0, media.gas.viscosity: 0}
