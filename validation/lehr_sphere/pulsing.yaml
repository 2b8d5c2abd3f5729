# The same hemisphere's nose at Mach 4.79 in stoichiometric hydrogen and air, where the flame pulses.
grid:
  geometry: axisymmetric
  blocks:
    - jmin: [[-0.0075, 0], {centre: [0, 0], to: [-0.0019411, 0.0072444]}]
      jmax: [[-0.0096, 0], {through: [-0.0081904, 0.0062847], to: [-0.0033905, 0.0126536]}]
      cells: [64, 200]
      names: {imin: axis, imax: outflow, jmin: sphere, jmax: inflow}
gas: {mechanism: h2-air-9}
states:
  mixture: {velocity: 1931, temperature: 292, pressure: 42663, mole-fractions: {H2: 2, O2: 1, N2: 3.76}}
initial: mixture
boundaries:
  inflow: {type: supersonic-inflow}
  outflow: {type: outflow}
  axis: {type: axis}
  sphere: {type: slip-wall}
output: {probes: {nose: [-0.007503, 1.0e-5]}}
