# 10 degrees at Mach 3.
grid:
  blocks:
    - jmin: [[0, 0], [0.2, 0], [1, 0.141062]]
      jmax: [[0, 0.8], [0.2, 0.8], [1, 0.8]]
      cells: [[12, 48], 30]
      names: {imin: in, imax: out, jmin: wall, jmax: wall}
states: {air: {mach: 3, temperature: 288, pressure: 1e5}}
initial: air
boundaries: {in: {type: supersonic-inflow}, out: {type: outflow}, wall: {type: slip-wall}}
