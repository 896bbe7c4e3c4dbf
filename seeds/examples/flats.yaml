# A made-up block of nine flats: three risers, each with a balancing valve, and two radiators a flat.
#   zetaflow design flats.yaml -o built.yaml
format: 1
name: Block of flats
layout: two-pipe
fluid: {supply_c: 70, return_c: 55}
pipe_series: carbon-steel
tees: auto

design:
  vessel: {other_water_l: 40}

plant: {at: boiler, pump: auto, kv: 10}

nodes:                         # the heights set the vessel's precharge
  a3: {elevation_m: 9}
  b3: {elevation_m: 9}
  c3: {elevation_m: 9}

sections:
  - {id: main-a, from: boiler, to: a0, pipe: auto, length_m: 6, parts: {elbow: 2, ball-valve: 1}}
  - {id: main-b, from: a0, to: b0, pipe: auto, length_m: 16, parts: {elbow: 2}}
  - {id: main-c, from: b0, to: c0, pipe: auto, length_m: 16, parts: {elbow: 2}}

  - {id: riser-a1, from: a0, to: a1, pipe: auto, length_m: 3, valve: ta-stad-15}
  - {id: a1-living, from: a1, to: a1-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1600, valve: oventrop-av-9-15}
  - {id: a1-bedroom, from: a1, to: a1-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1000, valve: oventrop-av-9-15}
  - {id: riser-a2, from: a1, to: a2, pipe: auto, length_m: 3}
  - {id: a2-living, from: a2, to: a2-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1500, valve: oventrop-av-9-15}
  - {id: a2-bedroom, from: a2, to: a2-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 900, valve: oventrop-av-9-15}
  - {id: riser-a3, from: a2, to: a3, pipe: auto, length_m: 3}
  - {id: a3-living, from: a3, to: a3-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1750, valve: oventrop-av-9-15}
  - {id: a3-bedroom, from: a3, to: a3-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1150, valve: oventrop-av-9-15}

  - {id: riser-b1, from: b0, to: b1, pipe: auto, length_m: 3, valve: ta-stad-15}
  - {id: b1-living, from: b1, to: b1-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1600, valve: oventrop-av-9-15}
  - {id: b1-bedroom, from: b1, to: b1-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1000, valve: oventrop-av-9-15}
  - {id: riser-b2, from: b1, to: b2, pipe: auto, length_m: 3}
  - {id: b2-living, from: b2, to: b2-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1500, valve: oventrop-av-9-15}
  - {id: b2-bedroom, from: b2, to: b2-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 900, valve: oventrop-av-9-15}
  - {id: riser-b3, from: b2, to: b3, pipe: auto, length_m: 3}
  - {id: b3-living, from: b3, to: b3-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1750, valve: oventrop-av-9-15}
  - {id: b3-bedroom, from: b3, to: b3-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1150, valve: oventrop-av-9-15}

  - {id: riser-c1, from: c0, to: c1, pipe: auto, length_m: 3, valve: ta-stad-15}
  - {id: c1-living, from: c1, to: c1-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1600, valve: oventrop-av-9-15}
  - {id: c1-bedroom, from: c1, to: c1-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1000, valve: oventrop-av-9-15}
  - {id: riser-c2, from: c1, to: c2, pipe: auto, length_m: 3}
  - {id: c2-living, from: c2, to: c2-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1500, valve: oventrop-av-9-15}
  - {id: c2-bedroom, from: c2, to: c2-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 900, valve: oventrop-av-9-15}
  - {id: riser-c3, from: c2, to: c3, pipe: auto, length_m: 3}
  - {id: c3-living, from: c3, to: c3-living, pipe: auto, length_m: 4, parts: {elbow: 2}, load_w: 1750, valve: oventrop-av-9-15}
  - {id: c3-bedroom, from: c3, to: c3-bedroom, pipe: auto, length_m: 3, parts: {elbow: 2}, load_w: 1150, valve: oventrop-av-9-15}
