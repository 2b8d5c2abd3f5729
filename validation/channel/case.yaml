# In units of the half-height, the bulk speed and the density, at Mach 0.4. check.py adds the first eddies.
grid:
  blocks:
    - {x: [0, 6.2832], y: [0, 2], z: [0, 3.1416], cells: [48, 32, 32], names: {jmin: walls, jmax: walls}}
gas: {gas-constant: 0.014881, viscosity: 2.304e-5}
flow: les
turbulence: {model: vreman}
scheme: {order: 5}
states:
  air: {density: 1, temperature: 300, velocity: 1}
initial: air
boundaries:
  walls: {type: wall, temperature: 300, wall-matching: true}
  ends: {type: periodic, faces: "*"}
sources: [{force: [0.08395, 0, 0]}]    # what Dean's friction takes
solver: {cfl: 2.7}
time: {end: 75}
output:
  averages: {start: 30}
  probes: {log-layer: [3, 0.2, 1.5], middle: [3, 1, 1.5]}
