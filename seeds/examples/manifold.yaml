# A made-up bungalow: one manifold, and a pair of multilayer pipes from it to each radiator.
# The boiler's built-in pump is given, so the design reports its spare head and the valves take it up.
#   zetaflow design manifold.yaml -o built.yaml
format: 1
name: Bungalow with a manifold
layout: two-pipe
fluid: {supply_c: 60, return_c: 45}
pipe_series: multilayer
tees: auto

design:
  limits: {greatest_authority: 1}   # the valves are meant to take the pump's surplus
  vessel: {other_water_l: 4}   # in the boiler

plant:
  at: boiler
  # A made-up curve of the head left at the boiler's connections, as [L/h, m].
  pump: {curve: [[0, 1.5], [400, 1.3], [800, 0.7]]}

nodes:
  manifold: {manifold: true}   # its branches leave a manifold, not tees

sections:
  - {id: feed, from: boiler, to: manifold, pipe: cu-22x1, length_m: 5, parts: {elbow: 4, ball-valve: 1}}
  # A lockshield fills the gaps between a valve's presets.
  - {id: living, from: manifold, to: living, pipe: auto, length_m: 12, parts: {bend: 4}, load_w: 1800, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
  - {id: kitchen, from: manifold, to: kitchen, pipe: auto, length_m: 6, parts: {bend: 3}, load_w: 950, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
  - {id: bedroom, from: manifold, to: bedroom, pipe: auto, length_m: 14, parts: {bend: 4}, load_w: 1100, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
  - {id: guest, from: manifold, to: guest, pipe: auto, length_m: 10, parts: {bend: 3}, load_w: 750, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
  - {id: bathroom, from: manifold, to: bathroom, pipe: auto, length_m: 5, parts: {bend: 3}, load_w: 600, room_c: 24, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
  - {id: hall, from: manifold, to: hall, pipe: auto, length_m: 3, parts: {bend: 2}, load_w: 350, room_c: 18, valve: oventrop-av-9-15, lockshield: heimeier-regulux}
