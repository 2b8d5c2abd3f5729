# check.py adds the grid, which depends on the generator's angle.
flow: rans
turbulence:
  model: sst
  laminar: [{where: {x: [-1, 0.08], y: [0, 0.03]}}]
states:
  air: {mach: 5, temperature: 68.79, pressure: 4082}
initial: air
boundaries:
  stream: {type: supersonic-inflow}
  exit: {type: outflow}
  free: {type: symmetry}
  plate: {type: wall, temperature: 300}
  generator: {type: wall, temperature: 300, wall-matching: true}
solver: {tolerance: 1e-6, max-iterations: 300}
