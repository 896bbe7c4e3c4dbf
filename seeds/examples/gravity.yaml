# A made-up house of the 1960s: a boiler in the cellar, wide steel pipes, cast-iron radiators and no pump.
# Hot water is lighter, so it rises; the higher a radiator stands, the harder it is driven.
#   zetaflow solve gravity.yaml
format: 1
name: Old gravity system
layout: two-pipe
buoyancy: true
fluid: {supply_c: 90, return_c: 70}

plant: {at: boiler, pipe: steel-dn40, length_m: 0, zeta: 2.5}

# Heights count from the middle of the boiler to the middle of each radiator.
nodes:
  boiler: {elevation_m: 0}
  cellar: {elevation_m: 1.5}
  east: {elevation_m: 1.5}
  west: {elevation_m: 1.5}
  east-0: {elevation_m: 2.6}
  west-0: {elevation_m: 2.6}
  living: {elevation_m: 2.6}
  kitchen: {elevation_m: 2.6}
  bedroom: {elevation_m: 5.5}
  bathroom: {elevation_m: 5.5}

sections:
  # The mains in the cellar are lagged.
  - {id: main, from: boiler, to: cellar, pipe: steel-dn32, length_m: 2, zeta: 1, ambient_c: 10, insulation: {thickness_mm: 30, conductivity_w_m_k: 0.06}}
  - {id: east, from: cellar, to: east, pipe: steel-dn25, length_m: 5, zeta: 3, ambient_c: 10, insulation: {thickness_mm: 30, conductivity_w_m_k: 0.06}}
  - {id: west, from: cellar, to: west, pipe: steel-dn25, length_m: 4, zeta: 3, ambient_c: 10, insulation: {thickness_mm: 30, conductivity_w_m_k: 0.06}}
  # The risers and the branches are bare. A Kv stands for a radiator with its cock.
  - {id: east-riser, from: east, to: east-0, pipe: steel-dn25, length_m: 1.1, zeta: 1, ambient_c: 20}
  - {id: west-riser, from: west, to: west-0, pipe: steel-dn20, length_m: 1.1, zeta: 1, ambient_c: 20}
  - {id: living, from: east-0, to: living, pipe: steel-dn20, length_m: 1.5, zeta: 2, ambient_c: 20, kv: 3.2, load_w: 2600, radiator: {rated_w: 2200, water_l: 25, existing: true}}
  - {id: kitchen, from: west-0, to: kitchen, pipe: steel-dn15, length_m: 1, zeta: 2, ambient_c: 20, kv: 1.6, load_w: 1400, radiator: {rated_w: 1200, water_l: 14, existing: true}}
  - {id: bedroom, from: east-0, to: bedroom, pipe: steel-dn15, length_m: 4, zeta: 2, ambient_c: 20, kv: 1.6, load_w: 1800, radiator: {rated_w: 1500, water_l: 17, existing: true}}
  - {id: bathroom, from: west-0, to: bathroom, pipe: steel-dn15, length_m: 3.5, zeta: 2, ambient_c: 20, kv: 0.7, load_w: 900, room_c: 24, radiator: {rated_w: 850, water_l: 10, existing: true}}
