# A resonant pulse of area θ moves the share sin(θ/2)^2 into the second channel: here 3/4. Try --set area=pi.
problem: evolution
let: { area: 2 pi / 3, rabi: area * sin(pi t / 4)^2 / 2 }
domain: { x: [-inf, inf] }
equation:
  stiffness: 1/2
  potential: [[x^2 / 2, rabi / 2], [rabi / 2, x^2 / 2]]
initial: [exp(-x^2 / 2) / pi^(1/4), 0]
time: [0, 4]
tolerance: 1e-9
