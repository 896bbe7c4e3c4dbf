# A made-up house with radiators upstairs, and a mixing group for the floors downstairs.
#   zetaflow design mixed.yaml -o built.yaml
format: 1
name: Radiators and a mixed floor
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}   # of the boiler and the radiators
pipe_series: multilayer
tees: auto

plant: {at: boiler, pump: auto, loss: {kpa: 8, at_l_h: 900}}

nodes:
  floors: {manifold: true}
  landing: {manifold: true}

sections:
  - {id: main, from: boiler, to: hall, pipe: auto, length_m: 2, parts: {elbow: 1}}

  - {id: riser, from: hall, to: landing, pipe: auto, length_m: 4, parts: {elbow: 1}}
  - {id: bedroom, from: landing, to: bedroom, pipe: auto, length_m: 8, load_w: 900, valve: danfoss-ra-n-15}
  - {id: nursery, from: landing, to: nursery, pipe: auto, length_m: 6, load_w: 700, valve: danfoss-ra-n-15}
  - {id: bathroom, from: landing, to: bathroom, pipe: auto, length_m: 3, load_w: 450, valve: danfoss-ra-n-15}

  # Everything beyond `floors` gets mixed water. The design chooses its temperature, the valve and the pump.
  - {id: mixer, from: hall, to: floors, pipe: auto, length_m: 1, pump: auto, mixer: {kvs: auto}}
  - {id: living, from: floors, to: living, pipe: pex-16x2, length_m: 3, load_w: 1500, floor: {area_m2: 28}, lockshield: oventrop-multidis-sf-meter}
  - {id: kitchen, from: floors, to: kitchen, pipe: pex-16x2, length_m: 5, load_w: 650, floor: {area_m2: 12}, lockshield: oventrop-multidis-sf-meter}
  - {id: study, from: floors, to: study, pipe: pex-16x2, length_m: 6, load_w: 540, floor: {area_m2: 12}, lockshield: oventrop-multidis-sf-meter}
