// The known values are those of partial waves.
const problem = (name, known, agreement) => [name, { own: [process.execPath, "vector.js", name], known, agreement }];

export default Object.fromEntries([
  problem("amplitude", [2.9304646, 0.6960893], 5e-6),
  problem("packet", [2.9304646, 0.6960893], 3e-3),
  problem("neutron-proton", [8.22282, 3.88629, 8.85317], 1e-4),
  problem("deuteron", [-2.242211], 1e-6),
]);
