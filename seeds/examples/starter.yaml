# An example to edit. Solve it with:  zetaflow solve starter.yaml
# Find catalogue ids with:            zetaflow catalogue list elbow
# Units are in the keys. Indent with spaces. Inside { } and [ ] write decimals with a dot.
format: 1
name: Two radiators

fluid:
  temperature_c: 50            # water; add `glycol: propylene` and `glycol_fraction: 0.3` for a mixture

energy:                        # these are the defaults
  efficiency: 0.7
  hours_per_year: 4380
  price_per_kwh: 1
  currency: PLN

coefficients: reference        # the catalogue values to prefer: reference, measured or correlation
# unstated_u_percent: 20       # one uncertainty in place of the spreads by class

tees: auto                     # each junction's losses follow from the bores and the split of the flow

nodes:                         # optional: heights, a fixed pressure, draws
  return: {elevation_m: 0, pressure_kpa: 150}   # the expansion vessel, gauge
  supply: {elevation_m: 0}
  tee-in: {elevation_m: 3}
  tee-out: {elevation_m: 3}

# Each section runs between two nodes that you name. Sections between the same nodes are parallel.
# For one simple loop, leave out every `from` and `to`, and the `nodes`.
sections:
  - id: boiler
    from: return
    to: supply
    kv: 4                      # a loss as Kv, in m³/h
    pump: {head_m: 1.5}        # or {flow_l_h: 300}, {curve: [[0, 4], [1000, 3], [2000, 1]]}, {id: circulator-25-4}

  - id: riser
    from: supply
    to: tee-in
    pipe: cu-18x1              # or {bore_mm: 16, roughness_mm: 0.0015}
    length_m: 8
    parts: {elbow: 4, ball-valve: 1}   # catalogue ids; elbow, bend and coupling follow the pipe

  - id: living-room
    from: tee-in
    to: tee-out
    pipe: cu-15x1
    length_m: 10
    parts: {elbow: 6}
    zeta: 2.5                  # a further ζ on this pipe's bore; here an estimate for the radiator
    valve: {id: danfoss-ra-n-15, setting: 6}

  - id: bedroom
    from: tee-in
    to: tee-out
    pipe: cu-15x1
    length_m: 6
    parts: {elbow: 4}
    zeta: 2.5
    valve: {id: danfoss-ra-n-15, setting: 5}
    # closed: true             # shut this section; `check: true` makes it one-way

  - id: downcomer
    from: tee-out
    to: return
    pipe: cu-18x1
    length_m: 8
    parts: {elbow: 4, ball-valve: 1, strainer: 1}
