# A made-up flat on a one-pipe loop. Each radiator takes a part of the loop's flow and its bypass the rest,
# so every radiator gets cooler water than the one before, and the later ones must be larger.
#   zetaflow design one-pipe.yaml -o built.yaml
format: 1
name: One-pipe loop
fluid: {supply_c: 75, return_c: 65}
pipe_series: copper
tees: auto

design:
  # The bypass, not the pump, sets the pressure across these valves, so their authority is always low.
  limits: {least_authority: 0}

sections:
  - {id: boiler, from: return, to: supply, kv: 3, pump: auto}
  - {id: to-living, from: supply, to: a1, pipe: auto, length_m: 5, parts: {elbow: 3, ball-valve: 1}}

  # The bypass's kv stands for a made-up restriction that pushes water through the radiator.
  - {id: living, from: a1, to: b1, pipe: cu-15x1, length_m: 1.5, load_w: 1400, valve: danfoss-ra-n-20}
  - {id: living-bypass, from: a1, to: b1, pipe: cu-18x1, length_m: 1, kv: 1.8}
  - {id: to-bedroom, from: b1, to: a2, pipe: auto, length_m: 6, parts: {elbow: 2}}

  - {id: bedroom, from: a2, to: b2, pipe: cu-15x1, length_m: 1.5, load_w: 1000, valve: danfoss-ra-n-20}
  - {id: bedroom-bypass, from: a2, to: b2, pipe: cu-18x1, length_m: 1, kv: 1.8}
  - {id: to-study, from: b2, to: a3, pipe: auto, length_m: 5, parts: {elbow: 2}}

  - {id: study, from: a3, to: b3, pipe: cu-15x1, length_m: 1.5, load_w: 800, valve: danfoss-ra-n-20}
  - {id: study-bypass, from: a3, to: b3, pipe: cu-18x1, length_m: 1, kv: 1.8}
  - {id: to-kitchen, from: b3, to: a4, pipe: auto, length_m: 4, parts: {elbow: 2}}

  - {id: kitchen, from: a4, to: b4, pipe: cu-15x1, length_m: 1.5, load_w: 800, valve: danfoss-ra-n-20}
  - {id: kitchen-bypass, from: a4, to: b4, pipe: cu-18x1, length_m: 1, kv: 1.8}
  - {id: to-boiler, from: b4, to: return, pipe: auto, length_m: 7, parts: {elbow: 3, ball-valve: 1}}
