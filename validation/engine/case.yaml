grid:
  refine: 3
  blocks:
    - ramps: {mach: 7, temperature: 224.5, angles: [6, 7, 8], height: 0.4, cells: [200, 48]}
    - duct: {cell-size: [5e-3, 1e-3], parts: [{length: 1}]}
    - nozzle: {type: minimum-length, inflow-mach: 1.8, exit-mach: 4, gamma: 1.3, cells: [100, 32]}
gas: {mechanism: h2-air-9}
states:
  flight: {mach: 7, altitude: 28000, mole-fractions: {H2: 0.4, O2: 1, N2: 3.76}}
initial: flight
boundaries:
  capture: {type: supersonic-inflow}
  far-field: {type: far-field}
  spillage: {type: outflow}
  exit: {type: outflow}
  walls: {type: slip-wall, faces: "*"}
solver: {tolerance: 1e-9}
output:
  planes: {throat: {x: 0}, burnt: {x: 1}}
  sweeps: {duct: {x: [0, 1.5], count: 76}}
  performance: {capture: capture}
