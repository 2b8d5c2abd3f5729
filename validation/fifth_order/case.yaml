grid: {file: even-32.xyz}    # check.py writes the grids and the vortex
scheme: {order: 5}
states:
  air: {velocity: [250, 125], temperature: 300, pressure: 1.0e5}
initial: air
boundaries:
  box: {type: periodic, faces: "*"}
time: {end: 4e-4}
