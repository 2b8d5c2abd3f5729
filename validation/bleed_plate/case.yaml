# The roof lets the leading edge's wave out. check.py makes a wedge of it.
grid:
  blocks:
    - jmin: [[0, 0], [0.8, 0], [0.96, 0], [1.04, 0], [1.15, 0]]
      jmax: [[0, 0.15], [0.8, 0.15], [0.96, 0.15], [1.04, 0.15], [1.15, 0.15]]
      cells: [[24, 48, 48, 24], 72]
      spacing: {i: [{last: 6e-3}, {last: 1.7e-3}, {}, {first: 1.7e-3}], j: {first: 4e-6, ratio: 1.2}}
      names: {imin: stream, imax: exit, jmin: [floor, floor, holes, floor], jmax: roof}
flow: rans
states:
  air: {mach: 2.46, temperature: 132.6, pressure: 10740}
initial: air
boundaries:
  stream: {type: supersonic-inflow}
  exit: {type: outflow}
  roof: {type: far-field}
  floor: {type: wall}
  holes: {type: wall}
