# expect energy = -1.102634214495 within 1e-9
problem: two-center
charges: [1, 1]
distance: 2
state: { N: 1, l: 0, m: 0 }
