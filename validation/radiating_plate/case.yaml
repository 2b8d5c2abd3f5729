grid:
  blocks:
    - x: [-0.01, 0, 0.5]
      y: [0, 0.1]
      cells: [[4, 80], 72]
      spacing: {i: [{last: 5e-4}, {first: 5e-4}], j: {first: 2e-5}}
      names: {imin: stream, imax: exit, jmin: [ahead, plate], jmax: top}
flow: laminar
states:
  air: {mach: 6, temperature: 220, pressure: 2000}
initial: air
boundaries:
  stream: {type: supersonic-inflow}
  top: {type: far-field}
  exit: {type: outflow}
  ahead: {type: symmetry}
  plate: {type: wall, emissivity: 0.8}
