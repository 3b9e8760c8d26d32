"""The pulse of Gusev et al. (2007) by the split-step Fourier method: evolution_scipy.py ORDER STEPS [POINTS LENGTH].

Order 2 is Strang's splitting, and order 4 is Yoshida's composition of three such steps. Prints the survival and <x> at
t = 2, and the CPU time of the steps alone. The grid and the steps are given: nothing here estimates an error.
"""

import json
import sys
import time

import numpy as np
from scipy.fft import fft, fftfreq, ifft

order, steps = int(sys.argv[1]), int(sys.argv[2])
points, length = (int(sys.argv[3]), float(sys.argv[4])) if len(sys.argv) > 3 else (192, 40.0)
outer = 1 / (2 - 2 ** (1 / 3))
shares = {2: [1.0], 4: [outer, 1 - 2 * outer, outer]}[order]

begun = time.process_time()
x = (np.arange(points) - points // 2) * length / points
k = 2 * np.pi * fftfreq(points, length / points)
well = -1 / np.cosh(x) ** 2
start = np.sqrt(length / points / 2) / np.cosh(x)
tau = 2 / steps
drifts = [np.exp(-0.5j * share * tau * k**2) for share in shares]

# The half kicks of neighbouring steps fall at one time, and are taken as one.
u, now, pending = start.astype(complex), 0.0, 0.0
for _ in range(steps):
    for share, drift in zip(shares, drifts):
        u *= np.exp(-1j * (pending + share / 2) * tau * (well + np.sin(np.pi * now / 2) ** 2 * x))
        u = ifft(drift * fft(u, overwrite_x=True), overwrite_x=True)
        now, pending = now + share * tau, share / 2
u *= np.exp(-1j * pending * tau * (well + np.sin(np.pi * now / 2) ** 2 * x))

values = [abs(np.vdot(start, u)) ** 2, float(np.sum(x * abs(u) ** 2))]
print(json.dumps({"values": values, "warmSeconds": time.process_time() - begun}))
