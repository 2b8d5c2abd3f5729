# Sonic hydrogen burns in a Mach 2.4 cross flow, by hybrid RANS/LES at fifth order. The grid is coarse, to show the
# method; docs/eddies.md says what it resolves. Find the mean flow first, and go on from there:
#
#   gusset run jet.yaml -o mean --set time= --set output= --set boundaries.inflow.eddies= \
#       --set flow=rans --set turbulence.model=sst --set scheme.order=2
#   gusset run jet.yaml --set initial.solution=mean
grid:
  refine: 1
  blocks:
    - duct:
        height: 0.014
        width: 0.014
        side-walls: false
        cell-size: [6e-4, 5e-4, 5e-4]
        parts:
          - {name: approach, length: 0.004}
          - {name: injector, length: 0.008, port: {diameter: 0.002, cells: 6}, cell-size: 4.4e-4}
          - {name: wake, length: 0.028}

gas: {mechanism: h2-air-7}
flow: les
turbulence: {model: sst-iddes, schmidt: 0.7}
scheme: {order: 5}

states:
  air: {velocity: 1750, temperature: 1400, pressure: 4e4, mole-fractions: {N2: 0.79, O2: 0.21}, viscosity-ratio: 10}
  hydrogen: {mach: 1, temperature: 250, pressure: 4.6e5, mass-fractions: {H2: 1}, direction: [0, 1, 0]}
initial: {state: air}

boundaries:
  inflow: {type: supersonic-inflow, state: air, profile: jet-layer.csv, eddies: {length: 0.002}}
  port:   {type: supersonic-inflow, state: hydrogen}
  exit:   {type: outflow}
  floor:  {type: wall, temperature: 600, wall-matching: true}
  open:   {type: far-field, state: air, faces: "*"}

solver: {tolerance: 1e-4}    # of the mean flow
time: {end: 9e-5}

output:
  averages: {start: 3e-5}
  probes: {plume: [0.02, 0.004, 0.001], wake: [0.035, 0.005, 0.001]}
  planes: {exit: {x: 0.039}}
