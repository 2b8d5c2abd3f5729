grid:
  blocks:
    - name: gas
      jmin: [[-0.0381, 0], {centre: [0, 0], to: [0, 0.0381]}]
      jmax: [[-0.06, 0], {centre: [0, 0], to: [0, 0.115]}]
      cells: [48, 72]
      spacing: {j: {first: 4e-6, ratio: 1.2}}
      names: {imin: mirror, imax: exit, jmin: tube, jmax: stream}
    - name: steel
      jmin: [[-0.0252, 0], {centre: [0, 0], to: [0, 0.0252]}]
      jmax: [[-0.0381, 0], {centre: [0, 0], to: [0, 0.0381]}]
      cells: [48, 24]
      spacing: {j: {last: 1e-4}}
      names: {jmin: bore}
flow: laminar
states:
  air: {velocity: 2015.43, temperature: 241.5, pressure: 701}
initial: air
solids:
  tube: {zones: steel, density: 8030, conductivity: 16.24, specific-heat: 502.48, temperature: 294.4}
boundaries:
  stream: {type: supersonic-inflow}
  exit: {type: outflow}
  mirror: {type: symmetry}
  tube: {type: wall}
  bore: {type: wall, temperature: 294.4}
time: {end: 5}
