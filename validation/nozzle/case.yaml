grid:
  blocks:
    - nozzle: {type: minimum-length, inflow-mach: 1.05, exit-mach: 2.4, height: 0.01, cells: [160, 64]}
states:
  throat: {mach: 1.05, temperature: 600, pressure: 5e5}
initial: throat
boundaries:
  throat: {type: supersonic-inflow}
  exit: {type: outflow}
  nozzle-wall: {type: slip-wall}
  nozzle-axis: {type: symmetry}
