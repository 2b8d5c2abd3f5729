# Hydrogen and air in one step, for sizing runs with `turbulence.chemistry: eddy-dissipation`. Nothing dissociates.
# The rate is our own: steep, so that mixing limits it once the gas is lit, with A set to make the ignition delay of a
# stoichiometric mixture at 1 atm h2-air-9's at 1000 K.

units: {length: cm, quantity: mol, activation-energy: K}

phases:
- name: h2-air-4
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [H2, O2, H2O, N2]
  kinetics: gas
  transport: mixture-averaged

reactions:
- equation: 2 H2 + O2 => 2 H2O
  rate-constant: {A: 1.28e+16, b: 0, Ea: 20000}
  orders: {H2: 1, O2: 1}
