# Ethylene and air in one step, for sizing runs with `turbulence.chemistry: eddy-dissipation`. Nothing dissociates.
# The rate is our own: steep, so that mixing limits it once the gas is lit, with A set to make the ignition delay of a
# stoichiometric mixture at 1 atm c2h4-air-23's at 1200 K.

units: {length: cm, quantity: mol, activation-energy: K}

phases:
- name: c2h4-air-5
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [C2H4, O2, CO2, H2O, N2]
  kinetics: gas
  transport: mixture-averaged

reactions:
- equation: C2H4 + 3 O2 => 2 CO2 + 2 H2O
  rate-constant: {A: 7.57e+14, b: 0, Ea: 20000}
  orders: {C2H4: 1, O2: 1}
