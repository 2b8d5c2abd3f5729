grid:
  blocks:
    - {x: [0, 1], y: [0, 0.1], cells: [100, 4], names: {imin: in, imax: out, jmin: walls, jmax: walls}}
states:
  air: {mach: 2.5, temperature: 300, pressure: 1e5}
initial: air
boundaries:
  in: {type: supersonic-inflow}
  out: {type: outflow}
  walls: {type: slip-wall}
output:
  planes: {exit: {x: 0.95}}
