grid:
  blocks:
    - {x: [0, 1.0e-4], y: [0, 1.0e-4], cells: [64, 64], names: {imin: ends, imax: ends, jmin: cold, jmax: hot}}
flow: laminar
states:
  air: {mach: 0, temperature: 900, pressure: 1e5}
initial: air
boundaries:
  cold: {type: wall, temperature: 300}
  hot: {type: wall, temperature: 1500}
  ends: {type: symmetry}
