name: Kumari 2017
title: Seismic reflection and transmission coefficients of a single layer sandwiched between two dissimilar poroelastic solids
citation: M. Kumari, M. S. Barak and M. Kumar, published online 8 November 2017
summary: A layer between half-spaces, each holding two immiscible fluids.
checks: kumari
equations:
  - '$(\mathbf{M}-\mathbf{T}(0)\,\mathbf{T}(h)^{-1}\mathbf{O})\,\mathbf{Q}=\mathbf{R}\qquad(19)$'
  - '$a_{11}=K_0\ \ \mathrm{as\ printed};\qquad a_{11}=K_0+\delta_0(a_{12}+a_{13})/f\ \ \mathrm{corrected}$'
notes:
  - The coefficients are ratios of potentials. Transmission is referred to the bottom of the layer; the paper's matrices refer it to z = 0, which multiplies the slow waves by huge factors. Where those overflow, a claim tried with z = 0 shows “not finite” and counts as not reproduced.
  - Section 7.2 and conclusion 1 contradict each other on an S wave at normal incidence; each is judged as it stands.

corrections:
  a11:
    title: a₁₁ with the fluids' share
    text: >-
      The printed a₁₁ = K₀ is the drained frame's modulus alone. The other coefficients describe incompressible grains,
      and with those the solid also bears a share of the pore pressure; adding it gives Gassmann's modulus.
    show: [2, 7]
    set: {media.air_water_loam.stiffness: gassmann, media.sandstone.stiffness: gassmann, media.oil_water_loam.stiffness: gassmann}
  open-pores:
    title: open-pore interfaces
    text: >-
      Eq. 11 keeps each fluid's own displacement and its partial stress continuous. Where the saturations differ, more
      fluid then leaves one side than enters the other. Open pores keep each fluid's flow and pressure continuous.
    show: [3, 8]
    set: {stack.1.interface: open, stack.2.interface: open}
  appendix:
    title: signs and symbols in eqs. 7–14 and the appendices
    kind: text
    text: In the text available, several entries keep eq. 19 from being solved as it stands. They are listed with the paper's own method.

unstated:
  attenuation-angle:
    title: attenuation angle
    taken: 0°, a homogeneous incident wave
    show: [2]
    alternatives:
      45°: {attenuation_angle: 45}
  reference-depth:
    title: depth that the plotted transmission is referred to
    taken: the bottom of the layer
    alternatives:
      z = 0: {settings.transmission_at: top}
  amplitude:
    title: what the plotted coefficients are ratios of
    taken: potentials, the unknowns of eq. 19
    alternatives:
      displacements: {amplitude: displacement}

method:
  name: eq. 19
  text: >-
    T(h) holds exponentials that grow with the slow and evanescent waves' decay across the layer. The slips and the
    limits are measured on the media of Fig. 2 with an attenuation angle of 45°, the slips with a 5 cm layer.
  figures: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
  probe: {stack.1.thickness: 5 cm, attenuation_angle: 45, angle: {from: 0, to: 90, points: 13}}
  frequencies: [100 Hz, 500 Hz, 1 kHz]
  slips:
    cubic_signs: {entry: eq. 7, printed: "DV⁶ + CV⁴ + BV² + A", corrected: "−DV⁶ + CV⁴ − BV² + A"}
    wavenumber_sign: {entry: eq. 12, printed: "− i|A| sin(θ − γ)", corrected: "+ i|A| sin(θ − γ), to decay under exp(−iωt)"}
    borcherdt: {entry: eqs. 13 and 14, printed: cos²γ divides both squares, corrected: it divides the imaginary part's alone}
    row_8: {entry: "x₈ⱼ, y₈ⱼ and z₈ⱼ", printed: γⱼ, corrected: λⱼ}
    y_28: {entry: "y₂,₈", printed: "−G((d/k)² − 1)", corrected: "+G((d/k)² − 1)"}
    undefined: {entry: "αⱼ, βⱼ and γⱼ", printed: not defined, corrected: derived from eqs. 4–6, measured: false}
    overloaded: {entry: "A₁, A₂ and A₅ in section 2", printed: one symbol for two things, corrected: "the masses A₀, A₁, A₂ in B, C, D and Γ", measured: false}
