grid:
  blocks:
    - jmin: [[0, 0], [0.2, 0], [1.2, 0.17632698070846]]
      jmax: [[0, 1.2], [0.2, 1.2], [1.2, 1.2]]
      cells: [[16, 80], 64]
      names: {imin: in, imax: out, jmin: [run-up, ramp], jmax: top}
states:
  air: {mach: 3, temperature: 300, pressure: 1e5}
initial: air
boundaries:
  in: {type: supersonic-inflow}
  out: {type: outflow}
  ramp: {type: slip-wall}
  others: {type: slip-wall, faces: "*"}
output:
  planes: {exit: {x: 1.2}}
