# A few steps of hydrogen and air over a ramp, for any mechanism that has those species.
grid:
  blocks:
    - jmin: [[0, 0], [0.02, 0], [0.12, 0.026795]]
      jmax: [[0, 0.08], [0.02, 0.08], [0.12, 0.08]]
      cells: [[32, 160], 104]
      names: {imin: in, imax: out, jmin: wall, jmax: in}
gas: h2-air-7
states:
  mixture: {mach: 3.4, temperature: 700, pressure: 101325, mass-fractions: {N2: 0.755, O2: 0.24, H2: 0.005}}
initial: mixture
boundaries: {in: {type: supersonic-inflow}, out: {type: outflow}, wall: {type: slip-wall}}
solver: {levels: 0, start-up: false, max-iterations: 5}
