# Premixed gas flows into a flame that stands, or drifts slowly, in a tube. The check fills in the mixtures and their speeds.
grid:
  blocks:
    - x: [0, 0.0045, 0.012]
      y: [0, 0.001]
      cells: [[300, 60], 1]
      spacing: {i: [{}, {first: 1.5e-5}]}
      names: {imin: inflow, imax: outflow, jmin: side, jmax: side}
gas: {mechanism: h2-air-9, diffusion: mixture-averaged}
flow: laminar
states:
  fresh: {velocity: 2, temperature: 300, pressure: 101325, mole-fractions: {H2: 2, O2: 1, N2: 3.76}}
  burnt: {velocity: 16, temperature: 2390, pressure: 101325, mole-fractions: {H2O: 2, N2: 3.76}}
initial: fresh
boundaries:
  inflow: {type: mass-inflow, mass-flux: 1.7, total-temperature: 300}
  outflow: {type: far-field, state: burnt}   # a fixed pressure would make the tube ring
  side: {type: symmetry}
time: {method: bdf2, step: 2.0e-6, end: 2.0e-3}
output: {snapshots: {interval: 5.0e-4}}
