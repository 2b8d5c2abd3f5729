# A quarter of the HyShot II combustor's width, cut in half through its port.
grid:
  blocks:
    - duct:
        height: 0.0098
        width: 0.01875
        half: true
        side-walls: false
        cell-size: [2.5e-3, 0.6e-3, 0.8e-3]
        wall-spacing: 5e-5
        parts:
          - {length: 0.045}
          - {length: 0.026, port: {diameter: 0.002, cells: 8}, cell-size: [1e-3, 0.6e-3, 0.8e-3]}
          - {length: 0.229}
          - {length: 0.1, roof-angle: 12}
gas: h2-air-9
flow: rans
states:
  air:  {velocity: 1791.05, temperature: 1366.81, pressure: 127444, mole-fractions: {N2: 0.79, O2: 0.21}, viscosity-ratio: 10}
  fuel: {mach: 1, direction: [0, 1, 0], temperature: 250, pressure: 2.5e5, mass-fractions: {H2: 1}, viscosity-ratio: 10}
initial: air
boundaries:
  inflow:   {type: supersonic-inflow}
  port:     {type: supersonic-inflow, state: fuel}
  exit:     {type: outflow}
  walls:    {type: wall, faces: [floor, roof], temperature: 300, wall-matching: true}
  symmetry: {type: symmetry, faces: [symmetry, side]}
solver: {tolerance: 1e-5}
output: {planes: {exit: {x: 0.399}}, performance: {reference: air}}
