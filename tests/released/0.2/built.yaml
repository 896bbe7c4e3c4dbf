format: 1
name: Dom próbny
project: {client: Inwestor próbny, date: '2026-12-21'}
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
tees: auto
pipe_series: multilayer
source: {kind: condensing-boiler, price_per_kwh: 0.35}
building: {climate_zone: III, year_built: 2021}
rooms:
  - {id: Salon, storey: Parter, area_m2: 36, outer_wall_m: 22.9, window_m2: 5.4, guessed: true, above: heated, below: ground, elements: [{kind: roof, area_m2: 17.2, beyond: attic}]}
  - {id: Kuchnia, storey: Parter, area_m2: 12, outer_wall_m: 7.6, window_m2: 1.8, guessed: true, above: heated, below: ground, elements: [{kind: roof, area_m2: 5.8, beyond: attic}]}
  - {id: Sypialnia, storey: Piętro 1, area_m2: 17, outer_wall_m: 15, window_m2: 2.5, guessed: true, above: attic, below: heated}
  - {id: Łazienka, storey: Piętro 1, room_c: 24, area_m2: 8, outer_wall_m: 7, window_m2: 1.2, guessed: true, above: attic, below: heated}
plant: {id: Kocioł, at: Kocioł, loss: {kpa: 8, at_l_h: 900}, pump: {id: circulator-25-4, head_m: 2.5, mode: proportional-pressure}, guessed: true}
nodes:
  Pion 1: {elevation_m: 2.9}
  Rozdzielacz 1: {elevation_m: 2.9, manifold: true}
  Sypialnia: {elevation_m: 2.9}
  Łazienka: {elevation_m: 2.9}
  Podłogówka 0: {manifold: true}
sections:
  - {id: Magistrala, from: Kocioł, to: Magistrala, pipe: multilayer-20x2, length_m: 3, parts: {elbow: 2, ball-valve: 1}, parts_once: {strainer: 1}, guessed: true}
  - {id: Pion 1, from: Magistrala, to: Pion 1, pipe: multilayer-16x2, length_m: 3, parts: {elbow: 2}, guessed: true}
  - {id: Rozdzielacz 1, from: Pion 1, to: Rozdzielacz 1, pipe: multilayer-16x2, length_m: 1.5, parts: {elbow: 2}, guessed: true}
  - {id: Sypialnia, from: Rozdzielacz 1, to: Sypialnia, pipe: multilayer-16x2, length_m: 4.5, parts: {elbow: 2}, valve: {id: danfoss-ra-n-15, setting: '6.5'}, guessed: true, radiator: {id: purmo-compact-22-600, length_m: 1.2}, room: Sypialnia}
  - {id: Łazienka, from: Rozdzielacz 1, to: Łazienka, pipe: multilayer-16x2, length_m: 4, parts: {elbow: 2}, valve: {id: danfoss-ra-n-15, setting: '3.5'}, guessed: true, radiator: {id: purmo-compact-22-600, length_m: 0.8}, room: Łazienka}
  - {id: Mieszacz, from: Magistrala, to: Mieszacz, pipe: multilayer-20x2, length_m: 1, parts: {elbow: 2}, pump: {id: circulator-25-4, head_m: 2.5, mode: proportional-pressure}, guessed: true, mixer: {id: esbe-vrg131-kvs-1.6, supply_c: 35, return_c: 30, kvs: 1.6}}
  - {id: Podłogówka 0, from: Mieszacz, to: Podłogówka 0, pipe: multilayer-26x3, length_m: 1.5, parts: {elbow: 2}, guessed: true}
  - {id: Salon, from: Podłogówka 0, to: Salon, pipe: multilayer-16x2, length_m: 3.5, lockshield: {id: oventrop-multidis-sf-meter, setting: '0.9'}, guessed: true, room: Salon, floor: {spacing_m: 0.1, loops: 4}}
  - {id: Kuchnia, from: Podłogówka 0, to: Kuchnia, pipe: multilayer-16x2, length_m: 3.5, lockshield: {id: oventrop-multidis-sf-meter, setting: '0.22'}, guessed: true, room: Kuchnia, floor: {spacing_m: 0.1, loops: 2}}
designed_with: {ball-valve zeta: 0.3, circulator-25-4 mean_head_m: 1.992, circulator-25-4 mean_power_w: 19.2267, danfoss-ra-n-15@3.5 kv: 0.205, danfoss-ra-n-15@6.5 kv: 0.475, herz-pipefix-coupling-20 zeta: 2.1, herz-pipefix-elbow-90-16 zeta: 13.5, herz-pipefix-elbow-90-20 zeta: 8.5, herz-pipefix-elbow-90-26 zeta: 6.8, herz-pipefix-tee-branch-16 zeta: 15.1, herz-pipefix-tee-run-20 zeta: 2.5, manifold zeta: 1.5, multilayer-16x2 bore_mm: 12, multilayer-16x2 roughness_mm: 0.007, multilayer-20x2 bore_mm: 16, multilayer-20x2 roughness_mm: 0.007, multilayer-26x3 bore_mm: 20, multilayer-26x3 roughness_mm: 0.007, oventrop-multidis-sf-meter@0.22 kv: 0.22, oventrop-multidis-sf-meter@0.9 kv: 0.9, purmo-compact-22-600 exponent: 1.3358, purmo-compact-22-600 output_w_per_m: 1709, strainer zeta: 3}
