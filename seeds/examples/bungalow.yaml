# A made-up new bungalow with heated floors and a heat pump. It has no `fluid`, so the design
# chooses the supply temperature, and then each floor's spacing, loops and flow:
#   zetaflow design bungalow.yaml -o built.yaml
#   zetaflow season bungalow.yaml
format: 1
name: Floor-heated bungalow
layout: two-pipe
pipe_series: multilayer
tees: auto
source: {kind: heat-pump}

building: {climate_zone: III, year_built: 2023, thermal_bridge_w_m2k: 0.05}

rooms:
  - {id: living, area_m2: 34, height_m: 2.7, outer_wall_m: 12, window_m2: 9, above: attic, below: ground}
  - {id: kitchen, area_m2: 13, height_m: 2.7, outer_wall_m: 7, window_m2: 2.2, above: attic, below: ground}
  - {id: bedroom, area_m2: 15, height_m: 2.7, outer_wall_m: 8, window_m2: 2.7, above: attic, below: ground}
  - {id: nursery, area_m2: 12, height_m: 2.7, outer_wall_m: 7, window_m2: 2.2, above: attic, below: ground}
  - {id: hall, area_m2: 12, height_m: 2.7, outer_wall_m: 3, above: attic, below: ground, elements: [{kind: door, area_m2: 2.1}]}
  - {id: bathroom, room_c: 24, area_m2: 8, height_m: 2.7, outer_wall_m: 2.8, window_m2: 0.8, above: attic, below: ground}

plant: {at: heat-pump, pump: auto, loss: {kpa: 10, at_l_h: 900}}
nodes: {manifold: {manifold: true}}

sections:
  - {id: main, from: heat-pump, to: manifold, pipe: auto, length_m: 4, parts: {elbow: 2, ball-valve: 1}}
  # A floor's length_m is its lead, one way. Its area is the room's unless given; tiles are 0.015 m²·K/W.
  - {id: living, from: manifold, to: living, length_m: 5, room: living, floor: {spacing_m: auto}, lockshield: oventrop-multidis-sf-meter}
  - {id: kitchen, from: manifold, to: kitchen, length_m: 4, room: kitchen, floor: {area_m2: 10, covering_m2k_w: 0.015}, lockshield: oventrop-multidis-sf-meter}
  - {id: bedroom, from: manifold, to: bedroom, length_m: 7, room: bedroom, floor: {spacing_m: auto}, lockshield: oventrop-multidis-sf-meter}
  - {id: nursery, from: manifold, to: nursery, length_m: 6, room: nursery, floor: {spacing_m: auto}, lockshield: oventrop-multidis-sf-meter}
  - {id: hall, from: manifold, to: hall, length_m: 1, room: hall, floor: {covering_m2k_w: 0.05}, lockshield: oventrop-multidis-sf-meter}
  - {id: bathroom, from: manifold, to: bathroom, length_m: 3, room: bathroom, floor: {area_m2: 7, covering_m2k_w: 0.015}, lockshield: oventrop-multidis-sf-meter}
