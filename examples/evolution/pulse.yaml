# A Pöschl-Teller atom in a half-cycle pulse, after Gusev et al. (2007).
# At t = 2 the survival is 0.489787976612 and the position -0.898867127681. Try --set field=0.3.
problem: evolution
let: { field: 1 }
domain: { x: [-60, 60] }
equation:
  stiffness: 1/2
  potential: -sech(x)^2 + field * sin(pi t / 2)^2 * x
initial: sech(x) / sqrt(2)
time: [0, 2]
observe: { position: x }
tolerance: 1e-9
