# Hydrogen and air: NASA Langley's seven species and seven reactions, from Tables 5.1 and 5.3 of Stefanski,
# "Development of a Regional Structured and Unstructured Grid Methodology for Chemically Reactive Turbulent Flows".
# It has no HO2, so it ignites too early below about 1000 K at 1 atm; h2-air-9 is for that.
#
# The third reaction is printed there with O for H, and does not balance. The powers of ten of A were not legible in
# our copy. Six of the rates are in Jachimowski's tables of 1988 and 1992, and that of H + O2 is within 35% of both at
# 1500 K. The thesis gives no efficiencies: these are those of h2-air-9.

units: {length: cm, quantity: mol, activation-energy: K}

phases:
- name: h2-air-7
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [H2, O2, H2O, OH, H, O, N2]
  kinetics: gas
  transport: mixture-averaged

reactions:
- equation: H2 + O2 <=> 2 OH
  rate-constant: {A: 1.70e+13, b: 0, Ea: 24154.6}
- equation: H + O2 <=> OH + O
  rate-constant: {A: 1.20e+17, b: -0.91, Ea: 8309.7}
- equation: OH + H2 <=> H2O + H
  rate-constant: {A: 2.20e+13, b: 0, Ea: 2591.6}
- equation: O + H2 <=> OH + H
  rate-constant: {A: 5.06e+04, b: 2.67, Ea: 3165.3}
- equation: 2 OH <=> H2O + O
  rate-constant: {A: 6.30e+12, b: 0, Ea: 548.5}
- equation: H + OH + M <=> H2O + M
  type: three-body
  rate-constant: {A: 2.21e+22, b: -2, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 16}
- equation: 2 H + M <=> H2 + M
  type: three-body
  rate-constant: {A: 7.30e+17, b: -1, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 16}
