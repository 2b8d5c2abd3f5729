# A planar hydrogen scramjet at Mach 7, from its nose to its tail; docs/engines.md goes through it.
# Each entry begins where the one before ends, has a grid of its own, and is sewn to it.
grid:
  refine: 1
  blocks:
    - ramps: {mach: 7, angles: [4, 5, 5], height: 0.4, cells: [110, 32], wall-spacing: 5e-4}
    - duct:
        cell-size: [1e-2, 1.5e-3]
        wall-spacing: 2e-4
        parts:
          - {name: isolator, length: 0.15}
          - {name: injector, length: 0.08, strut: {length: 0.06, thickness: 0.004, port: {diameter: 0.002, cells: 4}}}
          - {name: burner, length: 0.77, floor-angle: -1.2}
    - nozzle: {type: expansion-ramp, angle: 22, exit-angle: 8, length: 1.4, cowl-length: 0.9, cells: [70, 32], wall-spacing: 3e-4}

gas: {mechanism: h2-air-7}
flow: rans
turbulence: {model: sst}

states:
  flight: {mach: 7, altitude: 28000, mass-fractions: {N2: 0.767, O2: 0.233}}
  hydrogen: {mach: 1, temperature: 670, pressure: 1e5, mass-fractions: {H2: 1}, viscosity-ratio: 10}
initial: flight
ignition: {where: {x: [0.23, 0.3]}}    # a pilot behind the strut: the air, near 800 K, would light the fuel only late

boundaries:
  capture:   {type: supersonic-inflow}
  far-field: {type: far-field}
  port:      {type: mass-inflow, state: hydrogen, total-temperature: 800, equivalence-ratio: 0.4, air: capture}
  exits:     {type: outflow, faces: [exit, spillage]}
  walls:     {type: wall, faces: "*", temperature: 1000, wall-matching: true}

solver: {tolerance: 1e-5}

output:
  planes: {throat: {x: 0}, burnt: {x: 1}}
  sweeps: {duct: {x: [0, 1.9]}}
  performance:
    capture: capture
    components: {inlet: 0, isolator: 0.15, combustor: 1, nozzle: {end: 2.4, where: {y: [-1, 0.04]}}}
