# expect rows.1.values = [1.5] within 1e-9
problem: source
let: { a: 1 }
domain: { x: [0, 1] }
boundary: { x-min: { value: a }, x-max: { robin: 1, flux: 0 } }
probe: [0.5]
sweep: { a: { from: 1, to: 2, points: 2 } }
