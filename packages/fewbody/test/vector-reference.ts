// Partial waves from the radial equation in space, which shares nothing with the momentum-space solvers but the potentials.
import { range } from "@kantor/base";
import { complexMatrix, complexProduct, solveDense } from "@kantor/linalg";
import { complex, legendreP, sphericalBessel } from "@kantor/numerics";
import { pauli } from "../src/momentum/spin/operator.ts";
import { spinMatrix } from "./spin-matrix.ts";

const { plus, polar, scaled, times } = complex;

function riccatiNeumann(l, x) {
  let [before, value] = [-Math.sin(x), Math.cos(x)];
  for (let n = 0; n < l; n++) [before, value] = [value, ((2 * n + 1) / x) * value - before];
  return value;
}

/** (S − 1)/2i of coupled waves, by Runge and Kutta's steps. `potential(r)` is a matrix in units of ħ²/2μ; the steps stop at each edge. */
export function partialAmplitudes(ls, potential, k, edges, step = 0.01) {
  const n = ls.length;
  const slope = (r, v, y) =>
    y.map((_, at) => {
      if (at < n * n) return y[at + n * n];
      const [i, j] = [Math.floor(at / n) - n, at % n];
      let total = ((ls[i] * (ls[i] + 1)) / (r * r) - k * k) * y[i * n + j];
      for (let m = 0; m < n; m++) total += v[i * n + m] * y[m * n + j];
      return total;
    });
  let r = Math.min(1, ls[0] / k + 0.1) * 10 ** (-5.5 / (ls[0] + 1));
  let y = new Array(2 * n * n).fill(0);
  ls.forEach((l, i) => ([y[i * (n + 1)], y[n * n + i * (n + 1)]] = [1, (l + 1) / r]));
  const ends = [edges.at(-1), edges.at(-1) + 0.5 / k];
  const values = [...edges, ends[1]].map((edge) => {
    while (r < edge) {
      const h = Math.min(edge - r, step, (4 * step * r) / (ls[0] + 1));
      const moved = (by, share) => y.map((value, at) => value + share * h * by[at]);
      const middle = potential(r + h / 2);
      const a = slope(r, potential(r + 1e-9 * h), y);
      const b = slope(r + h / 2, middle, moved(a, 0.5));
      const c = slope(r + h / 2, middle, moved(b, 0.5));
      const d = slope(r + h, potential(r + (1 - 1e-9) * h), moved(c, 1));
      y = y.map((value, at) => value + (h / 6) * (a[at] + 2 * b[at] + 2 * c[at] + d[at]));
      r = h === edge - r ? edge : r + h;
    }
    return y;
  });
  // u = F A + G B at the last two edges, and (S − 1)/2i = B (A − iB)⁻¹, which is symmetric.
  const [left, right] = [complexMatrix(n, n), complexMatrix(n, n)];
  ls.forEach((l, i) => {
    const [F, G] = [ends.map((x) => k * x * sphericalBessel(l, k * x)), ends.map((x) => riccatiNeumann(l, k * x))];
    for (let j = 0; j < n; j++) {
      const [u, w] = values.slice(-2).map((own) => own[i * n + j] / (F[0] * G[1] - F[1] * G[0]));
      left.re[j * n + i] = u * G[1] - w * G[0];
      left.im[j * n + i] = -(right.re[j * n + i] = w * F[0] - u * F[1]);
    }
  });
  const { re, im } = solveDense(left, right);
  return Array.from(re, (value, at) => [value, im[at]]);
}

/** f at each cosine, from `waves` partial waves. */
export function summedAmplitudes(potential, kinetic, energy, cosines, edges, waves, step?) {
  const k = Math.sqrt(energy / kinetic);
  const parts = range(waves).map((l) => partialAmplitudes([l], (r) => [potential(r) / kinetic], k, edges, step)[0]);
  return cosines.map((x) => parts.map((part, l) => scaled(part, ((2 * l + 1) * legendreP(l, x)) / k)).reduce(plus));
}

/** ⟨l, M − m; s, m | j, M⟩ for s = 0 or 1. */
function clebsch(l, s, m, j, M) {
  if (Math.abs(M - m) > l || Math.abs(M) > j) return 0;
  if (s === 0) return 1;
  const [a, b] = [l + M, l - M];
  const signedSquares = [
    [(a * (a + 1)) / 2, -a * b, (b * (b + 1)) / 2].map((x) => x / (l * (2 * l + 1))),
    [((a + 1) * b) / 2, M * Math.abs(M), (-a * (b + 1)) / 2].map((x) => x / (l * (l + 1))),
    [(b * (b + 1)) / 2, (a + 1) * (b + 1), (a * (a + 1)) / 2].map((x) => x / ((l + 1) * (2 * l + 1))),
  ];
  const value = signedSquares[j - l + 1][m + 1];
  return Math.sign(value) * Math.sqrt(Math.abs(value));
}

/** √(4π/(2l + 1)) Y_lm(θ, 0) */
function harmonic(l, m, theta) {
  if (m < 0) return (-1) ** m * harmonic(l, -m, theta);
  if (m > l) return 0;
  let [before, value] = [0, range(m).reduce((p, i) => -p * Math.sin(theta) * Math.sqrt((2 * i + 1) / (2 * i + 2)), 1)];
  for (let n = m + 1; n <= l; n++) {
    const next = (2 * n - 1) * Math.cos(theta) * value - Math.sqrt((n - 1) ** 2 - m * m) * before;
    [before, value] = [value, next / Math.sqrt(n * n - m * m)];
  }
  return value;
}

/** The matrix of `LocalTerms` among the waves `ls` of spin s and total angular momentum j. */
function channelMatrix(terms, ls, s, j, r) {
  const v = (name) => terms[name]?.(r) ?? 0;
  const tensor = s && v("tensor");
  return ls.flatMap((l) =>
    ls.map((other) => {
      if (l !== other) return (tensor * 6 * Math.sqrt(j * (j + 1))) / (2 * j + 1);
      const [spins, ll] = [4 * s - 3, l * (l + 1)];
      const ls = (j * (j + 1) - ll - s * (s + 1)) / 2;
      const s12 = l === j ? 2 : (-2 * (l < j ? j - 1 : j + 2)) / (2 * j + 1);
      const orbital = ll * (v("orbitSquared") + spins * v("orbitSquaredSpinSpin"));
      return (
        v("central") +
        spins * v("spinSpin") +
        s12 * tensor +
        ls * (v("spinOrbit") + ls * v("spinOrbitSquared")) +
        orbital
      );
    }),
  );
}

/** The state |s m⟩ among ↑↑, ↑↓, ↓↑, ↓↓. */
const spinState = (s, m) => (m ? [+(m > 0), 0, 0, +(m < 0)] : [0, Math.SQRT1_2, (2 * s - 1) * Math.SQRT1_2, 0]);

/** For each angle, the observables and the 4×4 matrix M of a neutron and a proton; `termsIn(isospin)` gives the force. */
export function summedObservables(termsIn, kinetic, energy, angles, edges, waves, step?) {
  const k = Math.sqrt(energy / kinetic);
  const matrices = angles.map(() => complexMatrix(4, 4));
  function add(s, j, l, out, amplitude) {
    const factor = times(amplitude, polar(Math.sqrt((2 * l + 1) * (2 * out + 1)) / k, ((l - out) * Math.PI) / 2));
    for (let m = -s; m <= s; m++) {
      for (let last = -s; last <= s; last++) {
        const weight = clebsch(l, s, m, j, m) * clebsch(out, s, last, j, m);
        angles.forEach((angle, a) => {
          const [re, im] = scaled(factor, weight * harmonic(out, m - last, (angle * Math.PI) / 180));
          for (const at of range(16)) {
            const share = spinState(s, last)[at >> 2] * spinState(s, m)[at & 3];
            matrices[a].re[at] += share * re;
            matrices[a].im[at] += share * im;
          }
        });
      }
    }
  }
  for (const j of range(waves)) {
    const channels =
      j === 0
        ? [
            [0, [0]],
            [1, [1]],
          ]
        : [
            [0, [j]],
            [1, [j]],
            [1, [j - 1, j + 1]],
          ];
    for (const [s, ls] of channels) {
      const terms = termsIn((ls[0] + s + 1) % 2);
      const potential = (r) => channelMatrix(terms, ls, s, j, r).map((value) => value / kinetic);
      partialAmplitudes(ls, potential, k, edges, step).forEach((amplitude, at) =>
        add(s, j, ls[at % ls.length], ls[Math.floor(at / ls.length)], amplitude),
      );
    }
  }
  const y = spinMatrix(pauli(1, "y"), { y: [0, 1, 0] });
  return matrices.map((M) => {
    const flip = (part, sign) => part.map((_, at) => sign * part[4 * (at & 3) + (at >> 2)]);
    const adjoint = { ...M, re: flip(M.re, 1), im: flip(M.im, -1) };
    const trace = (...factors) =>
      [0, 5, 10, 15].reduce((total, at) => total + factors.reduce(complexProduct).re[at], 0);
    const all = trace(M, adjoint);
    return {
      M,
      crossSection: 2.5 * all,
      analyzingPower: trace(M, y, adjoint) / all,
      depolarization: trace(M, y, adjoint, y) / all,
    };
  });
}
