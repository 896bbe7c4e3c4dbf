# A made-up two-storey house, left for `design` to size, preset and fit with radiators and a pump:
#   zetaflow design house.yaml -o built.yaml
#   zetaflow solve built.yaml
#   zetaflow variants house.yaml
format: 1
name: Two-storey house
layout: two-pipe               # each section is laid twice, as supply and return
fluid: {supply_c: 55, return_c: 45}
pipe_series: copper            # what `pipe: auto` picks from
tees: auto                     # junctions and their losses follow from the sections

design:                        # optional; the commented keys show their defaults
  # sizing: gradient           # or life-cycle, with prices: {cu-15x1: 25, cu-18x1: 36}
  # target_gradient_pa_m: 150
  # limits: {velocity_m_s: 1.0, gradient_pa_m: 300, flow_tolerance_percent: 15, noise_kpa: 25}
  # radiators: {series: purmo-compact, height_mm: 600}
  variants:                    # for `zetaflow variants`
    - {name: Constant pressure, pump_mode: constant-pressure}
    - {name: Wider pipes, target_gradient_pa_m: 70}
    - {name: 70/50 °C, supply_c: 70, return_c: 50}

plant: {at: boiler, pump: auto, kv: 4.0}   # kv is the boiler's own loss

sections:
  # The mains. A length and its parts are those of one pipe of the pair; `parts_once` is not doubled.
  # `elbow`, `bend` and `coupling` mean that fitting in the section's pipe system and size.
  - {id: main, from: boiler, to: hall, pipe: auto, length_m: 4, parts: {elbow: 3, ball-valve: 1}}
  - {id: ground, from: hall, to: lounge, pipe: auto, length_m: 6, parts: {elbow: 1}}
  - {id: riser, from: hall, to: landing, pipe: auto, length_m: 3, parts: {elbow: 2}}
  # A section with a load ends in a radiator. A valve with no setting is left to the design.
  - {id: kitchen, from: hall, to: kitchen, pipe: auto, length_m: 5, parts: {elbow: 2}, load_w: 900, valve: danfoss-ra-n-15}
  - {id: living, from: lounge, to: living, pipe: auto, length_m: 7, parts: {elbow: 3}, load_w: 1900, valve: danfoss-ra-n-15}
  - {id: study, from: lounge, to: study, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 750, valve: danfoss-ra-n-15}
  - {id: bedroom, from: landing, to: bedroom, pipe: auto, length_m: 8, parts: {elbow: 4}, load_w: 1100, valve: danfoss-ra-n-15}
  - {id: nursery, from: landing, to: nursery, pipe: auto, length_m: 5, parts: {elbow: 2}, load_w: 850, valve: danfoss-ra-n-15}
  - {id: bathroom, from: landing, to: bathroom, pipe: auto, length_m: 2, parts: {elbow: 2}, load_w: 550, valve: danfoss-ra-n-15}
