// The fusion problem written out afresh as scattering on the whole line, for the general solver. It shares no code with
// src/fusion: matrix elements come from quadrature, the pocket from a search, and the matrix function from ml-matrix.
import { gaussLegendre } from "@kantor/numerics";
import { solveScattering } from "@kantor/solver";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

const E2 = 197.329 / 137;
const table = (n, entry) =>
  new Matrix(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j))));

function legendre(n, x) {
  let [before, now] = [0, 1];
  for (let k = 0; k < n; k++) [before, now] = [now, ((2 * k + 1) * x * now - k * before) / (k + 1)];
  return now;
}

function harmonic(lambda, i, j) {
  const { points, weights } = gaussLegendre(20);
  const mean = weights.reduce(
    (sum, w, q) => sum + w * [lambda, i, j].reduce((p, n) => p * legendre(n, 2 * points[q] - 1), 1),
    0,
  );
  return mean * Math.sqrt(((2 * lambda + 1) * (2 * i + 1) * (2 * j + 1)) / (4 * Math.PI));
}

/** The energies and displacement of one mode, and its Coulomb coupling over the charges. */
function mode({ mass, radiusParameter = 1 }, data) {
  if (!data) return { energy: Matrix.zeros(1, 1), shift: Matrix.zeros(1, 1), coulomb: () => Matrix.zeros(1, 1) };
  const R = radiusParameter * mass ** (1 / 3);
  const form = (lambda, r) =>
    (3 / (2 * lambda + 1)) * (r > R ? R ** lambda / r ** (lambda + 1) : r ** lambda / R ** (lambda + 1));
  const size = 1 + (data.phonons ?? data.excitations);
  const own = (i, j) => data.couplings?.find(({ between }) => [`${i},${j}`, `${j},${i}`].includes(String(between)));
  const regular = (n) => (data.phonons ? n : (2 * n * (2 * n + 1)) / 6) * data.energy;
  const energy = table(size, (i, j) =>
    i === j ? (data.levels?.find(({ level }) => level === i)?.energy ?? regular(i)) : 0,
  );
  if (data.phonons) {
    const element = (i, j, key) => {
      const source = own(i, j) ?? data;
      return (
        ((source[key] ?? source.beta) * (own(i, j) ? 1 : Math.abs(i - j) === 1 ? Math.sqrt((i + j + 1) / 2) : 0)) /
        Math.sqrt(4 * Math.PI)
      );
    };
    return {
      energy,
      shift: table(size, (i, j) => R * element(i, j, "nuclearBeta")),
      coulomb: (r) => table(size, (i, j) => element(i, j, "beta") * form(i === j ? 2 : data.multipole, r)),
    };
  }
  const [y2, y4] = [2, 4].map((lambda) => table(size, (i, j) => harmonic(lambda, 2 * i, 2 * j)));
  const beta = table(size, (i, j) => (own(i, j) ?? data).beta2);
  const second = table(size, (i, j) => beta.get(i, j) * (1 + (2 / 7) * Math.sqrt(5 / Math.PI) * beta.get(i, j))).mul(
    y2,
  );
  const fourth = data.beta4 + (9 * data.beta2 ** 2) / 7 / Math.sqrt(Math.PI);
  return {
    energy,
    shift: Matrix.mul(beta, y2).add(Matrix.mul(y4, data.beta4)).mul(R),
    coulomb: (r) => Matrix.mul(second, form(2, r)).add(Matrix.mul(y4, fourth * form(4, r))),
  };
}

/** The partial cross section in mb. */
export function partialWave({ projectile, target, potential, transfer, matchingRadius }, energy, l, inner) {
  const s = (2 * 938) / (1 / projectile.mass + 1 / target.mass) / 197.329 ** 2;
  const C = projectile.charge * target.charge * E2;
  const { depth, diffuseness, power = 1 } = potential;
  const R0 = potential.radiusParameter * (projectile.mass ** (1 / 3) + target.mass ** (1 / 3));
  const decay = (r) => Math.exp((r - R0) / (diffuseness * power));
  const nuclear = (r) => -depth / (1 + decay(r)) ** power;
  const force = (r) => (depth * decay(r)) / diffuseness / (1 + decay(r)) ** (power + 1);

  const modes = [
    mode(projectile, projectile.rotation ?? projectile.vibration),
    mode(target, target.rotation ?? target.vibration),
    mode(target, target.secondVibration),
  ];
  const sizes = modes.map(({ energy }) => energy.rows);
  const kept = [...Array(sizes[0] * sizes[1] * sizes[2]).keys()].filter((k) => {
    const pair = [Math.floor(k / sizes[2]) % sizes[1], k % sizes[2]];
    return (
      pair.includes(0) ||
      !target.mutual ||
      (target.mutual !== "none" && target.mutual.map(String).includes(String(pair)))
    );
  });
  const total = (part) =>
    modes
      .map(part)
      .reduce((sum, next) =>
        sum.kroneckerProduct(Matrix.eye(next.rows)).add(Matrix.eye(sum.rows).kroneckerProduct(next)),
      )
      .selection(kept, kept);
  const shifts = new EigenvalueDecomposition(
    total(({ shift }) => shift),
    { assumeSymmetric: true },
  );
  const axes = shifts.eigenvectorMatrix;
  const n = kept.length;
  const coupling = (r) => {
    const inelastic = axes
      .mmul(Matrix.diag(shifts.realEigenvalues.map((x) => nuclear(r - x) - nuclear(r))))
      .mmul(axes.transpose())
      .add(total(({ energy, coulomb }) => coulomb(r).mul(C).add(energy)));
    if (!transfer) return inelastic;
    const { qValue, strength, protons = 0 } = transfer;
    const last =
      inelastic.get(0, 0) - qValue + ((projectile.charge + protons) * (target.charge - protons) * E2 - C) / r;
    return table(n + 1, (i, j) =>
      i < n && j < n ? inelastic.get(i, j) : i === j ? last : i * j === 0 ? strength * force(r) : 0,
    );
  };

  const spin = l * (l + 1);
  const rises = (r) => force(r) > C / r ** 2 + (inner === "kantbp" ? (2 * spin) / s / r ** 3 : 0);
  let pocket = 1;
  for (let step = 0.1; step > 1e-14; step /= 2) while (!rises(pocket + step)) pocket += step;

  // Inside the pocket the potential is frozen, so that waves run off to minus infinity; outside only its diagonal stays.
  const [inside, outside] = [coupling(pocket), coupling(matchingRadius)];
  const channels = inside.rows;
  const matrix = ([x]) => {
    const r = Math.max(x, pocket);
    const V = x <= pocket ? inside : x < matchingRadius ? coupling(r) : outside;
    const isDiagonal = x >= matchingRadius || (x <= pocket && inner === "ccfull");
    const bare = s * ((r < matchingRadius ? nuclear(r) : 0) + C / r) + spin / r ** 2;
    return table(channels, (i, j) =>
      i === j ? s * V.get(i, i) + bare : isDiagonal ? 0 : (s * (V.get(i, j) + V.get(j, i))) / 2,
    ).to2DArray();
  };
  const radii = [projectile, target].map(({ mass, radiusParameter = 1 }) => radiusParameter * mass ** (1 / 3));
  const result = solveScattering(
    { r: [-Infinity, Infinity] },
    { channels, potential: matrix },
    { energy: s * energy, tolerance: 1e-9, landmarks: [[pocket, ...radii.filter((r) => r > pocket), matchingRadius]] },
  );
  const entrance = result.openChannels.findIndex(({ end, vector }) => end === "max" && Math.abs(vector[0]) > 0.9);
  const absorbed = result.openChannels.reduce(
    (sum, { end }, a) => sum + (end === "min" ? result.probabilities[a][entrance] : 0),
    0,
  );
  return { converged: result.converged, value: (10 * Math.PI * (2 * l + 1) * absorbed) / (s * energy) };
}
