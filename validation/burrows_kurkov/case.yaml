# Sonic hydrogen leaves a slot along the wall of a duct that carries vitiated air. The duct ahead grows the boundary layer.
grid:
  blocks:
    - name: approach
      x: [-0.8, 0]
      y: [0.00476, 0.09376]
      cells: [48, 64]
      spacing: {i: {first: 4.0e-3, last: 3.0e-4}, j: {first: 6.0e-5, last: 1.2e-4}}
      names: {imin: air, jmin: approach, jmax: far-wall}
    - name: burner
      imin: [[0, 0], [0, 0.004], [0, 0.00476], [0, 0.09376]]
      imax: [[0.356, -0.01104], [0.356, -0.002], [0.356, 0.001], [0.356, 0.09376]]
      cells: [360, [20, 8, 64]]
      spacing:
        i: {first: 2.0e-4, ratio: 1.1}
        j: [{first: 6.0e-5, last: 1.0e-4, along: imin}, {}, {first: 6.0e-5, last: 1.2e-4, along: imin}]
      names: {imin: [slot, lip, join], imax: exit, jmin: wall, jmax: far-wall}
gas: h2-air-9
flow: rans
turbulence: {model: sst}
states:
  air: {mach: 2.44, temperature: 1270, pressure: 101353, mass-fractions: {O2: 0.2576, H2O: 0.2562, N2: 0.4862}}
  hydrogen: {mach: 1, temperature: 254, pressure: 101353, mass-fractions: {H2: 1}}
initial: air
boundaries:
  air: {type: supersonic-inflow}
  slot: {type: supersonic-inflow, state: hydrogen}
  exit: {type: outflow, pressure: 107558}
  walls: {type: wall, faces: [approach, lip, wall, far-wall], temperature: 298, wall-matching: true}
solver: {tolerance: 1.0e-6, max-iterations: 400}
output:
  lines:
    step: {from: [-1.0e-4, 0.00476], to: [-1.0e-4, 0.045]}
    exit: {from: [0.3559, -0.01103], to: [0.3559, 0.04]}
