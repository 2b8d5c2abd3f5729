# The experiment's lengths, speeds and viscosity, in a gas whose sound goes at 2.5 m/s. check.py adds the eddies.
grid:
  blocks:
    - {x: [0, 0.56549], y: [0, 0.56549], z: [0, 0.56549], cells: [32, 32, 32]}
gas: {gas-constant: 0.014881, viscosity: 1.5e-5}
flow: les
turbulence: {model: vreman}
scheme: {order: 5}
states:
  air: {density: 1, temperature: 300}
initial: {profile: eddies.csv}
boundaries:
  box: {type: periodic, faces: "*"}
time: {end: 0.28}
