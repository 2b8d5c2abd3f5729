# Chebyshev rates of the first and second order, with and without Chemkin's (+M). The constants are invented.
units: {length: cm, quantity: mol}

phases:
- name: chebyshev
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [H2O2, OH, H, O2, HO2, N2]
  kinetics: gas

reactions:
- equation: H2O2 (+M) <=> 2 OH (+M)
  type: Chebyshev
  temperature-range: [400, 2500]
  pressure-range: [0.05 atm, 20 atm]
  data:
  - [-1.2, 0.9, -0.12]
  - [8.1, 0.35, 0.04]
  - [-0.5, 0.08, 0.03]
  - [-0.2, -0.02, 0.01]
- equation: H + O2 => HO2
  type: Chebyshev
  temperature-range: [400, 2500]
  pressure-range: [5000, 2.0e+6]
  data:
  - [10.6, 1.1, -0.07, 0.01]
  - [-0.6, 0.1, 0.03, -0.004]
