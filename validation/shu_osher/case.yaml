# In the problem's own units; check.py adds the wave.
grid:
  blocks:
    - {x: [-5, 5], y: [0, 10], cells: [200, 1], names: {imin: behind, imax: ahead}}
gas: {gas-constant: 0.0033333333}
states:
  shocked: {density: 3.857143, velocity: 2.629369, pressure: 10.33333}
  still: {density: 1, pressure: 1}
initial: {state: still, regions: [{state: shocked, where: {x: [-5, -4]}}]}
boundaries:
  behind: {type: supersonic-inflow, state: shocked}
  walls: {type: slip-wall, faces: "*"}
time: {end: 1.8}
