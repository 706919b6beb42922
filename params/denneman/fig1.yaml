title: "Denneman Fig. 1: wave conversion between water and a porous half-space"
include: media.yaml
stack: [{medium: water}, {medium: sand, interface: open}]
frequency: 10000 rad/s
angle: 20
figure: {notebook: geometry}
