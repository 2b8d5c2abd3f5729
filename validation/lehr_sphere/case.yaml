# A hemisphere at Mach 3.55 in stoichiometric hydrogen and oxygen.
grid:
  geometry: axisymmetric
  blocks:
    - jmin: [[-0.0075, 0], {centre: [0, 0], to: [0, 0.0075]}, [0.001, 0.0075]]
      jmax: [[-0.0105, 0], {centre: [0, 0], to: [0, 0.0165]}, [0.001, 0.0172]]
      cells: [[76, 4], 120]
      names: {imin: axis, imax: outflow, jmin: sphere, jmax: inflow}
gas: {mechanism: h2-air-7}
states:
  mixture: {velocity: 1892, temperature: 292, pressure: 24798, mole-fractions: {H2: 2, O2: 1}}
initial: mixture
boundaries:
  inflow: {type: supersonic-inflow}
  outflow: {type: outflow}
  axis: {type: axis}
  sphere: {type: slip-wall}
output:
  lines:
    "0": {from: [-0.0105, 1.0e-6], to: [-0.0075, 1.0e-6]}
    "60": {from: [-0.007, 0.012124], to: [-0.00375, 0.006495]}
    "90": {from: [-1.0e-6, 0.0165], to: [-1.0e-6, 0.0075]}
