# A Mach 2 layer that is 10 mm thick where it enters. check.py writes its profile.
grid:
  blocks:
    - x: [0, 0.2]
      y: [0, 0.03]
      z: [0, 0.02]
      cells: [160, 26, 24]
      spacing: {j: {first: 5e-4}}
      names: {imin: inflow, imax: exit, jmin: plate, jmax: top}
flow: les
turbulence: {model: sa-iddes}
scheme: {order: 5}
states:
  air: {mach: 2, temperature: 167, pressure: 25000, nu-tilde-ratio: 10}
initial: air
boundaries:
  inflow: {type: supersonic-inflow, profile: layer.csv, eddies: {length: 0.004}}
  exit: {type: outflow}
  top: {type: far-field}
  plate: {type: wall, wall-matching: true}
  span: {type: periodic, faces: "*"}
solver: {cfl: 2.7}
time: {end: 1.6e-3}
output:
  averages: {start: 6e-4}
  probes: {layer: [0.16, 0.003, 0.01]}
