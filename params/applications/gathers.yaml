title: Angle gather of a gas sand (synthetic log)
description: >-
  PP and PS traces from a made-up well log: shale, a gas sand over a brine sand, and a tight streak. The sands are
  Biot layers.
media:
  quartz: {kind: elastic, density: 2650, bulk_modulus: 37 GPa, shear_modulus: 44 GPa}
  brine: {kind: fluid, density: 1040, bulk_modulus: 2.6 GPa, viscosity: 1 cP}
  gas: {kind: fluid, density: 140, bulk_modulus: 55 MPa, viscosity: 0.022 cP}
stack: [{medium: quartz}, {medium: quartz}]  # the log takes its place
angle: {from: 0, to: 40, points: 21}
figure:
  notebook: gathers
  inputs: [synthetic_log.csv]
  mineral: quartz
  fluids: [brine, gas]
  ricker_hz: 35
  duration_s: 0.25
