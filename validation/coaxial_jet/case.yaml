# Helium and oxygen inside a coaxial stream of air, both at Mach 1.8, in still air. The check adds the grid, which
# follows the published nozzles, and the path of the species.
grid: {geometry: axisymmetric}
gas: {mechanism: nasa_gas.yaml, species: [He, O2, N2]}
flow: rans
turbulence: {model: wilcox-2006}
states:
  centre: {velocity: 759.8, temperature: 236.5, pressure: 313262, mass-fractions: {He: 0.7039, O2: 0.2961},
           turbulence-intensity: 0.02, viscosity-ratio: 5000}
  coflow: {velocity: 317, temperature: 250, pressure: 306403, mole-fractions: {N2: 0.79, O2: 0.21},
           turbulence-intensity: 0.035, viscosity-ratio: 5000}
  ambient: {temperature: 294.6, pressure: 101900, mole-fractions: {N2: 0.79, O2: 0.21}}
  expanded: {mach: 1.8, temperature: 182, pressure: 101900, mole-fractions: {N2: 0.79, O2: 0.21}}
initial: {state: ambient, regions: [{state: expanded, where: {y: [0, 0.0303]}}]}
boundaries:
  centre: {type: total-inflow, state: centre, total-pressure: 614800, total-temperature: 306}
  coflow: {type: total-inflow, state: coflow, total-pressure: 580000, total-temperature: 300}
  ambient: {type: total-inflow, total-pressure: 101900, total-temperature: 294.6}
  exit: {type: outflow, pressure: 101900}
  walls: {type: wall, wall-matching: true}
solver: {tolerance: 1.0e-6, max-iterations: 400}
