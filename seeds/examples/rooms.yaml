# A made-up two-storey house, of which only the rooms and the pipe runs are known:
#   zetaflow loads rooms.yaml --details
#   zetaflow design rooms.yaml -o built.yaml
format: 1
name: House from its rooms
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
pipe_series: copper
tees: auto

building: {climate_zone: III, year_built: 2010}   # the year gives every U-value that is left out

rooms:
  # The quick form. outer_wall_m includes the windows.
  - {id: kitchen, area_m2: 12, height_m: 2.7, outer_wall_m: 7, window_m2: 2.2, above: heated, below: ground}
  - {id: living, area_m2: 30, height_m: 2.7, outer_wall_m: 16, window_m2: 7.5, above: heated, below: ground}
  - {id: study, area_m2: 11, height_m: 2.7, outer_wall_m: 6.5, window_m2: 1.8, above: heated, below: ground}
  - {id: bedroom, area_m2: 24, height_m: 2.6, outer_wall_m: 14, window_m2: 3.6, above: attic, below: heated}
  - {id: nursery, area_m2: 20, height_m: 2.6, outer_wall_m: 9, window_m2: 2.7, above: attic, below: heated}
  # Or element by element, with net areas.
  - id: bathroom
    room_c: 24
    area_m2: 9
    height_m: 2.6
    elements:
      - {kind: wall, area_m2: 14.5}
      - {kind: window, area_m2: 1.1, u_w_m2k: 1.1}
      - {kind: roof, area_m2: 9, beyond: attic}
      - {kind: wall, area_m2: 7.8, beyond: bedroom}

plant: {at: boiler, pump: auto, kv: 4.0}

sections:
  - {id: main, from: boiler, to: hall, pipe: auto, length_m: 4, parts: {elbow: 3, ball-valve: 1}}
  - {id: ground, from: hall, to: lounge, pipe: auto, length_m: 6, parts: {elbow: 1}}
  - {id: riser, from: hall, to: landing, pipe: auto, length_m: 3, parts: {elbow: 2}}
  # A section in a room ends in a radiator. Those of one room share its load.
  - {id: kitchen, from: hall, to: kitchen, pipe: auto, length_m: 5, parts: {elbow: 2}, room: kitchen, valve: danfoss-ra-n-15}
  - {id: living-1, from: lounge, to: living-1, pipe: auto, length_m: 4, parts: {elbow: 2}, room: living, valve: danfoss-ra-n-15}
  - {id: living-2, from: lounge, to: living-2, pipe: auto, length_m: 8, parts: {elbow: 3}, room: living, valve: danfoss-ra-n-15}
  - {id: study, from: lounge, to: study, pipe: auto, length_m: 3, parts: {elbow: 2}, room: study, valve: danfoss-ra-n-15}
  - {id: bedroom, from: landing, to: bedroom, pipe: auto, length_m: 8, parts: {elbow: 4}, room: bedroom, valve: danfoss-ra-n-15}
  - {id: nursery, from: landing, to: nursery, pipe: auto, length_m: 5, parts: {elbow: 2}, room: nursery, valve: danfoss-ra-n-15}
  - {id: bathroom, from: landing, to: bathroom, pipe: auto, length_m: 2, parts: {elbow: 2}, room: bathroom, valve: danfoss-ra-n-15, radiator: {max_length_m: 1.0}}
