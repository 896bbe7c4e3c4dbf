# Each branch can be summed by hand.
fluid: {density_kg_m3: 1000, viscosity_pa_s: 0.001}
sections:
  - {id: pump, from: back, to: out, pump: {head_kpa: 40}}
  - {id: sheet, from: out, to: back, loss: {kpa: 10, at_l_h: 300}}
  - {id: limited, from: out, to: back, flow_limit: {flow_l_h: 120, least_kpa: 10}}
  - {id: spill, from: out, to: back, overflow: {opens_kpa: 30, l_h_per_kpa: 25}}
  - {id: held, from: out, to: behind, dp_control: {set_kpa: 16, kvs: 2.5, senses: [behind, back]}}
  - {id: load, from: behind, to: back, kv: 0.5}
