format: 1
name: Dom próbny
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
plant: {id: Kocioł, at: Kocioł, loss: {kpa: 8, at_l_h: 900}, pump: auto, guessed: true}
nodes:
  Pion 1: {elevation_m: 2.9}
  Rozdzielacz 1: {elevation_m: 2.9, manifold: true}
  Sypialnia: {elevation_m: 2.9}
  Łazienka: {elevation_m: 2.9}
  Podłogówka 0: {manifold: true}
sections:
  - {id: Magistrala, from: Kocioł, to: Magistrala, pipe: auto, length_m: 3, parts: {elbow: 2, ball-valve: 1}, parts_once: {strainer: 1}, guessed: true}
  - {id: Pion 1, from: Magistrala, to: Pion 1, pipe: auto, length_m: 3, parts: {elbow: 2}, guessed: true}
  - {id: Rozdzielacz 1, from: Pion 1, to: Rozdzielacz 1, pipe: auto, length_m: 1.5, parts: {elbow: 2}, guessed: true}
  - {id: Sypialnia, from: Rozdzielacz 1, to: Sypialnia, pipe: auto, length_m: 4.5, parts: {elbow: 2}, valve: danfoss-ra-n-15, guessed: true, room: Sypialnia}
  - {id: Łazienka, from: Rozdzielacz 1, to: Łazienka, pipe: auto, length_m: 4, parts: {elbow: 2}, valve: danfoss-ra-n-15, guessed: true, room: Łazienka}
  - {id: Mieszacz, from: Magistrala, to: Mieszacz, pipe: auto, length_m: 1, parts: {elbow: 2}, pump: auto, guessed: true, mixer: {kvs: auto}}
  - {id: Podłogówka 0, from: Mieszacz, to: Podłogówka 0, pipe: auto, length_m: 1.5, parts: {elbow: 2}, guessed: true}
  - {id: Salon, from: Podłogówka 0, to: Salon, length_m: 3.5, lockshield: oventrop-multidis-sf-meter, guessed: true, room: Salon, floor: {spacing_m: auto}}
  - {id: Kuchnia, from: Podłogówka 0, to: Kuchnia, length_m: 3.5, lockshield: oventrop-multidis-sf-meter, guessed: true, room: Kuchnia, floor: {spacing_m: auto}}
project: {client: Inwestor próbny, date: '2026-12-21'}
