# Hydrogen from a row of sonic ports burns in a Mach 2.5 duct. The model is half of one port's share of the width.
grid:
  refine: 1                   # coarse, for a quick run
  blocks:
    - duct:
        height: 0.02
        width: 0.016
        half: true
        side-walls: false
        cell-size: [7e-3, 2.5e-3, 2e-3]
        wall-spacing: 5e-4
        parts:
          - {name: approach, length: 0.025}
          - {name: injector, length: 0.025, port: {diameter: 0.002, cells: 4}, cell-size: [2.5e-3, 2e-3, 1.6e-3]}
          - {name: burner, length: 0.1, roof-angle: 1}
          - {name: nozzle, length: 0.15, roof-angle: 2}

gas: {mechanism: h2-air-7}
flow: rans
turbulence: {model: sst}

states:
  air:  {mach: 2.5, temperature: 1300, pressure: 1e5, mass-fractions: {N2: 0.767, O2: 0.233}, viscosity-ratio: 10}
  fuel: {mach: 1, direction: [0, 1, 0], temperature: 350, pressure: 4.6e5, mass-fractions: {H2: 1}, viscosity-ratio: 10}
initial: air

boundaries:
  inflow:   {type: supersonic-inflow, state: air}
  port:     {type: supersonic-inflow, state: fuel}
  exit:     {type: outflow}
  walls:    {type: wall, faces: [floor, roof], temperature: 800, wall-matching: true}
  symmetry: {type: symmetry, faces: [symmetry, side]}

solver: {tolerance: 1e-6}

output:
  planes: {exit: {x: 0.3}}
  sweeps: {burning: {x: [0.05, 0.3]}}
  performance: {reference: air}
