# Hydrogen and air with nitrogen chemistry: all 33 reactions of Jachimowski, NASA TP-3224 (1992), as given in the Gas
# Dynamics Toolkit's hydrogen-ignition-delay example. The first 19 are h2-air-9's.

units: {length: cm, quantity: mol, activation-energy: K}

phases:
- name: h2-air-13
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [H2, O2, H2O, OH, H, O, HO2, H2O2, N, NO, NO2, HNO, N2]
  kinetics: gas
  reactions: [h2-air-9.yaml/reactions, reactions]
  transport: mixture-averaged

reactions:
- equation: 2 N + M <=> N2 + M
  type: three-body
  rate-constant: {A: 2.8e+17, b: -0.8, Ea: 0}
  efficiencies: {H2: 2.5, H2O: 16}
- equation: N + O2 <=> NO + O
  rate-constant: {A: 6.4e+09, b: 1, Ea: 3172.4}
- equation: N + NO <=> N2 + O
  rate-constant: {A: 1.6e+13, b: 0, Ea: 0}
- equation: N + OH <=> NO + H
  rate-constant: {A: 6.3e+11, b: 0.5, Ea: 0}
- equation: H + NO + M <=> HNO + M
  type: three-body
  rate-constant: {A: 5.4e+15, b: 0, Ea: -302.133}
  efficiencies: {H2: 2.5, H2O: 16}
- equation: H + HNO <=> NO + H2
  rate-constant: {A: 4.8e+12, b: 0, Ea: 0}
- equation: O + HNO <=> NO + OH
  rate-constant: {A: 5.0e+11, b: 0.5, Ea: 0}
- equation: OH + HNO <=> NO + H2O
  rate-constant: {A: 3.6e+13, b: 0, Ea: 0}
- equation: HO2 + HNO <=> NO + H2O2
  rate-constant: {A: 2.0e+12, b: 0, Ea: 0}
- equation: HO2 + NO <=> NO2 + OH
  rate-constant: {A: 3.4e+12, b: 0, Ea: -130.924}
- equation: HO2 + NO <=> HNO + O2
  rate-constant: {A: 2.0e+11, b: 0, Ea: 503.556}
- equation: H + NO2 <=> NO + OH
  rate-constant: {A: 3.5e+14, b: 0, Ea: 755.334}
- equation: O + NO2 <=> NO + O2
  rate-constant: {A: 1.0e+13, b: 0, Ea: 302.133}
- equation: NO2 + M <=> NO + O + M
  type: three-body
  rate-constant: {A: 1.16e+16, b: 0, Ea: 33234.7}
  efficiencies: {H2: 2.5, H2O: 16}
