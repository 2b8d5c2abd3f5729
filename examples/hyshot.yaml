# The HyShot II combustor: sonic hydrogen from four ports burns in a Mach 2.5 duct. The model is half of one port's share
# of the width, from the body wall's leading edge on.
grid:
  refine: 1                   # coarse; docs/validation.md also has 1.4 and 2
  blocks:
    - duct:
        height: 0.0098
        width: 0.01875
        half: true
        side-walls: false
        cell-size: [3.5e-3, 0.85e-3, 1.1e-3]
        wall-spacing: 1e-4
        parts:
          - {name: approach, length: 0.045}
          - {name: injector, length: 0.026, port: {diameter: 0.002, cells: 6}, cell-size: [1.4e-3, 0.85e-3, 1.1e-3]}
          - {name: burner, length: 0.229}
          - {name: nozzle, length: 0.1, roof-angle: 12}

gas: {mechanism: h2-air-9}
flow: rans
turbulence: {model: sst, schmidt: 0.7}

states:
  air: {velocity: 1791.05, temperature: 1366.81, pressure: 127444, mole-fractions: {N2: 0.79, O2: 0.21}, viscosity-ratio: 10}
  hydrogen: {mach: 1, temperature: 250, pressure: 2.5e5, mass-fractions: {H2: 1}, viscosity-ratio: 10}
initial: air

boundaries:
  inflow:   {type: supersonic-inflow, state: air}
  port:     {type: mass-inflow, state: hydrogen, total-temperature: 300, equivalence-ratio: 0.3, air: inflow}
  exit:     {type: outflow}
  body:     {type: wall, faces: floor, temperature: 300, wall-matching: true}
  cowl:     {type: wall, faces: roof, temperature: 300, wall-matching: true}
  symmetry: {type: symmetry, faces: [symmetry, side]}

solver: {tolerance: 1e-5}

output:
  planes: {exit: {x: 0.399}}
  sweeps: {burning: {x: [0.07, 0.399]}}
  performance: {reference: air}
