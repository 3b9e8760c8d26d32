# A packet splits at a barrier, and absorbing layers take what leaves. Try --set momentum=3.
problem: evolution
let: { momentum: 2, height: 2 }
domain: { x: [-40, 40] }
equation:
  stiffness: 1/2
  potential: height * sech(x)^2
initial: exp(-(x + 14)^2 / 8 + I momentum x) / (4 pi)^(1/4)
time: [0, 20]
absorb: { width: 12 }
observe: { beyond: x > 0 }
tolerance: 1e-5
