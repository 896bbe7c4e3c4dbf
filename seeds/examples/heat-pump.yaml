# A made-up retrofit: an outdoor heat pump, filled with glycol, on the radiators that the house has.
# "Lowest supply that serves every room" says how cool it can run, and which radiator holds it back.
#   zetaflow design heat-pump.yaml -o built.yaml
format: 1
name: Heat pump retrofit
layout: two-pipe
fluid: {supply_c: 45, return_c: 38, glycol: propylene, glycol_fraction: 0.3}
pipe_series: copper
tees: auto

source: {kind: heat-pump, least_flow_l_h: 250}

design:
  vessel: {other_water_l: 60, highest_c: 60}   # the heat pump and a volume tank

plant: {at: heat-pump, pump: auto, kv: 3.2}

sections:
  - {id: outdoors, from: heat-pump, to: hall, pipe: auto, length_m: 7, parts: {elbow: 5, ball-valve: 1}}
  - {id: riser, from: hall, to: landing, pipe: cu-22x1, length_m: 4, parts: {elbow: 2}}
  # It keeps up the heat pump's least flow when the radiator valves close.
  - {id: overflow, from: hall, bridge: true, overflow: auto}
  # These radiators stay.
  - {id: living, from: hall, to: living, pipe: cu-18x1, length_m: 6, parts: {elbow: 3}, load_w: 1300, valve: danfoss-ra-n-20, radiator: {id: purmo-compact-33-600, length_m: 2.0, existing: true}}
  - {id: kitchen, from: hall, to: kitchen, pipe: cu-15x1, length_m: 4, parts: {elbow: 2}, load_w: 650, valve: danfoss-ra-n-15, radiator: {id: purmo-compact-22-600, length_m: 1.4, existing: true}}
  - {id: bedroom, from: landing, to: bedroom, pipe: cu-15x1, length_m: 6, parts: {elbow: 3}, load_w: 700, valve: danfoss-ra-n-15, radiator: {rated_w: 2600, exponent: 1.3, water_l: 11, existing: true}}
  # This one is replaced by a type 33 of the length that it needs, and that one by any.
  - {id: nursery, from: landing, to: nursery, pipe: cu-15x1, length_m: 4, parts: {elbow: 2}, load_w: 600, valve: danfoss-ra-n-15, radiator: purmo-compact-33-600}
  - {id: bathroom, from: landing, to: bathroom, pipe: cu-15x1, length_m: 2, parts: {elbow: 2}, load_w: 400, room_c: 24, valve: danfoss-ra-n-15, radiator: auto}
