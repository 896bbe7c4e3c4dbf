# A made-up row of offices with a reverse return (Tichelmann): the first radiator on the supply is the
# farthest on the return, so all circuits are about as long. Supply and return differ, so each is written.
#   zetaflow design reverse-return.yaml -o built.yaml
format: 1
name: Offices with a reverse return
fluid: {supply_c: 70, return_c: 55}
pipe_series: carbon-steel
tees: auto

design:
  target_gradient_pa_m: 100

sections:
  - {id: boiler, from: return, to: supply, kv: 5, pump: auto}

  - {id: supply-1, from: supply, to: s1, pipe: auto, length_m: 6, parts: {elbow: 3, ball-valve: 1}}
  - {id: supply-2, from: s1, to: s2, pipe: auto, length_m: 7}
  - {id: supply-3, from: s2, to: s3, pipe: auto, length_m: 7}
  - {id: supply-4, from: s3, to: s4, pipe: auto, length_m: 7}

  - {id: office-1, from: s1, to: r1, pipe: auto, length_m: 2, load_w: 1600, valve: heimeier-v-exact-ii}
  - {id: office-2, from: s2, to: r2, pipe: auto, length_m: 2, load_w: 1400, valve: heimeier-v-exact-ii}
  - {id: office-3, from: s3, to: r3, pipe: auto, length_m: 2, load_w: 1400, valve: heimeier-v-exact-ii}
  - {id: office-4, from: s4, to: r4, pipe: auto, length_m: 2, load_w: 1600, valve: heimeier-v-exact-ii}

  - {id: return-1, from: r1, to: r2, pipe: auto, length_m: 7}
  - {id: return-2, from: r2, to: r3, pipe: auto, length_m: 7}
  - {id: return-3, from: r3, to: r4, pipe: auto, length_m: 7}
  - {id: return-4, from: r4, to: return, pipe: auto, length_m: 27, parts: {elbow: 5, ball-valve: 1}}
