# Ethylene and air in 66 one-way steps; nitrogen is inert. Zettervall's Z66 (2017), as tabulated in CFDWARP's
# model/chem/_C2H4_Air_23s.

units: {length: cm, quantity: mol, activation-energy: cal/mol}

phases:
- name: c2h4-air-23
  thermo: ideal-gas
  species:
  - nasa-species.yaml/species: [C2H4, O2, CO2, H2O, CO, H2, OH, H, O, HO2, H2O2, HCO, CH2O, CH3O, CH, CH2, CH3, CH4, C2H,
      C2H2, C2H3, C2H5, N2]
  kinetics: gas
  transport: mixture-averaged

reactions:
- equation: C2H4 + H + M => C2H5 + M
  type: three-body
  rate-constant: {A: 4.17e+10, b: 0, Ea: 11030}
- equation: C2H5 + H => 2 CH3
  rate-constant: {A: 1.5e+13, b: 0, Ea: 0}
- equation: C2H4 => C2H3 + H
  rate-constant: {A: 1.0e+12, b: 0, Ea: 48200}
- equation: C2H4 + H => C2H5
  rate-constant: {A: 1.8e+12, b: 1, Ea: 9400}
- equation: C2H4 + O => HCO + CH3
  rate-constant: {A: 3.31e+12, b: 0, Ea: 1130}
- equation: HCO + CH3 => C2H4 + O
  rate-constant: {A: 1.58e+11, b: 0, Ea: 31180}
- equation: C2H4 + OH => C2H3 + H2O
  rate-constant: {A: 4.79e+12, b: 0, Ea: 1230}
- equation: C2H3 + H2O => C2H4 + OH
  rate-constant: {A: 1.2e+12, b: 0, Ea: 14000}
- equation: C2H4 + CH3 => C2H3 + CH4
  rate-constant: {A: 1.0e+13, b: 0, Ea: 13000}
- equation: C2H3 + CH4 => C2H4 + CH3
  rate-constant: {A: 3.02e+13, b: 0, Ea: 12580}
- equation: C2H4 + H => C2H3 + H2
  rate-constant: {A: 5.0e+12, b: 0, Ea: 5000}
- equation: C2H2 + H + M => C2H3 + M
  type: three-body
  rate-constant: {A: 1.23e+11, b: 1, Ea: 10360}
- equation: C2H3 + H => C2H2 + H2
  rate-constant: {A: 2.0e+13, b: 0, Ea: 2500}
- equation: C2H3 + OH => C2H2 + H2O
  rate-constant: {A: 7.0e+14, b: 0, Ea: 1100}
- equation: C2H3 => C2H + H2
  rate-constant: {A: 1.8e+12, b: 0, Ea: 44800}
- equation: C2H + H + M => C2H2 + M
  type: three-body
  rate-constant: {A: 1.1e+09, b: 1, Ea: 770}
- equation: C2H2 + H => C2H + H2
  rate-constant: {A: 2.0e+14, b: 0, Ea: 19000}
- equation: C2H2 + OH => C2H + H2O
  rate-constant: {A: 8.0e+12, b: 0, Ea: 5000}
- equation: C2H + H2O => C2H2 + OH
  rate-constant: {A: 5.37e+12, b: 0, Ea: 16360}
- equation: C2H2 + O => C2H + OH
  rate-constant: {A: 3.24e+15, b: 0.6, Ea: 12000}
- equation: C2H + OH => C2H2 + O
  rate-constant: {A: 2.95e+14, b: 0.6, Ea: 910}
- equation: C2H + O2 => HCO + CO
  rate-constant: {A: 1.0e+13, b: 0, Ea: 7000}
- equation: HCO + CO => C2H + O2
  rate-constant: {A: 8.51e+12, b: 0, Ea: 138400}
- equation: C2H + OH => HCO + CH
  rate-constant: {A: 8.0e+12, b: 0, Ea: 5000}
- equation: H + O2 => OH + O
  rate-constant: {A: 5.0e+14, b: 0, Ea: 16800}
- equation: OH + O => H + O2
  rate-constant: {A: 1.2e+13, b: 0, Ea: 690}
- equation: O + H2 => OH + H
  rate-constant: {A: 1.8e+10, b: 1, Ea: 8826}
- equation: OH + H => O + H2
  rate-constant: {A: 8.0e+09, b: 1, Ea: 6760}
- equation: H2 + OH => H2O + H
  rate-constant: {A: 1.17e+09, b: 1.3, Ea: 3626}
- equation: H2O + H => H2 + OH
  rate-constant: {A: 6.0e+09, b: 1.3, Ea: 18588}
- equation: 2 OH => O + H2O
  rate-constant: {A: 6.0e+08, b: 1.3, Ea: 0}
- equation: O + H2O => 2 OH
  rate-constant: {A: 4.0e+09, b: 1.3, Ea: 17029}
- equation: H + O2 + M => HO2 + M
  type: three-body
  rate-constant: {A: 2.5e+18, b: -0.8, Ea: 0}
  efficiencies: {CH4: 6.5, CO: 0.75, CO2: 1.5, H2: 1, H2O: 6.5, N2: 0.4, O2: 0.4}
- equation: H + HO2 => 2 OH
  rate-constant: {A: 1.5e+14, b: 0, Ea: 1004}
- equation: H + HO2 => H2 + O2
  rate-constant: {A: 2.5e+13, b: 0, Ea: 700}
- equation: OH + HO2 => H2O + O2
  rate-constant: {A: 2.0e+13, b: 0, Ea: 1000}
- equation: CO + OH => CO2 + H
  rate-constant: {A: 1.51e+07, b: 1.3, Ea: -758}
- equation: CO2 + H => CO + OH
  rate-constant: {A: 1.57e+09, b: 1.3, Ea: 19800}
- equation: CH4 (+M) => CH3 + H (+M)
  type: falloff
  low-P-rate-constant: {A: 1.0e+17, b: 0, Ea: 86000}
  high-P-rate-constant: {A: 6.3e+14, b: 0, Ea: 104000}
  efficiencies: {C2H4: 3, CH4: 6.5, CO: 0.75, CO2: 1.5, H2: 1, H2O: 6.5, N2: 0.4, O2: 0.4}
- equation: CH3 + H (+M) => CH4 (+M)
  type: falloff
  low-P-rate-constant: {A: 8.25e+14, b: 0, Ea: -19310}
  high-P-rate-constant: {A: 5.2e+12, b: 0, Ea: -1310}
  efficiencies: {C2H4: 3, CH4: 6.5, CO: 0.75, CO2: 1.5, H2: 1, H2O: 6.5, N2: 0.4, O2: 0.4}
- equation: CH4 + H => CH3 + H2
  rate-constant: {A: 22000, b: 3, Ea: 8750}
- equation: CH3 + H2 => CH4 + H
  rate-constant: {A: 957, b: 3, Ea: 8750}
- equation: CH4 + OH => CH3 + H2O
  rate-constant: {A: 1.6e+06, b: 2.1, Ea: 2460}
- equation: CH3 + H2O => CH4 + OH
  rate-constant: {A: 302000, b: 2.1, Ea: 17422}
- equation: CH3 + O => CH2O + H
  rate-constant: {A: 6.8e+13, b: 0, Ea: 0}
- equation: CH2O + H => HCO + H2
  rate-constant: {A: 5.0e+13, b: 0, Ea: 3991}
- equation: CH2O + OH => HCO + H2O
  rate-constant: {A: 1.4e+14, b: 0, Ea: 1100}
- equation: HCO + H => CO + H2
  rate-constant: {A: 4.0e+13, b: 0, Ea: 0}
- equation: HCO + M => CO + H + M
  type: three-body
  rate-constant: {A: 1.6e+14, b: 0, Ea: 14700}
- equation: CH3 + O2 => CH3O + O
  rate-constant: {A: 3.0e+13, b: 0, Ea: 25652}
- equation: CH3O + H => CH2O + H2
  rate-constant: {A: 2.0e+13, b: 0, Ea: 0}
- equation: CH3O + M => CH2O + H + M
  type: three-body
  rate-constant: {A: 2.4e+13, b: 0, Ea: 28812}
- equation: 2 HO2 => H2O2 + O2
  rate-constant: {A: 2.0e+14, b: 0, Ea: 0}
- equation: H2O2 + M => 2 OH + M
  type: three-body
  rate-constant: {A: 1.3e+17, b: 0, Ea: 45500}
- equation: 2 OH + M => H2O2 + M
  type: three-body
  rate-constant: {A: 9.86e+14, b: 0, Ea: -5070}
- equation: H2O2 + OH => H2O + HO2
  rate-constant: {A: 1.0e+13, b: 0, Ea: 1800}
- equation: H2O + HO2 => H2O2 + OH
  rate-constant: {A: 2.86e+13, b: 0, Ea: 32790}
- equation: OH + H + M => H2O + M
  type: three-body
  rate-constant: {A: 2.2e+22, b: -2, Ea: 0}
- equation: 2 H + M => H2 + M
  type: three-body
  rate-constant: {A: 1.8e+18, b: -1, Ea: 0}
- equation: CH3 + OH => CH2 + H2O
  rate-constant: {A: 7.6e+06, b: 2, Ea: 5000}
- equation: CH2 + O => CO + H2
  rate-constant: {A: 3.0e+13, b: 0, Ea: 0}
- equation: CH2 + OH => CH + H2O
  rate-constant: {A: 1.13e+07, b: 2, Ea: 3000}
- equation: CH + O => CO + H
  rate-constant: {A: 5.7e+13, b: 0, Ea: 0}
- equation: CH + OH => HCO + H
  rate-constant: {A: 3.0e+13, b: 0, Ea: 0}
- equation: CH + O2 => HCO + O
  rate-constant: {A: 3.3e+13, b: 0, Ea: 0}
- equation: CH + CO2 => HCO + CO
  rate-constant: {A: 8.4e+13, b: 0, Ea: 200}
