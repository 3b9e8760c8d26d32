const phases = (...words) => [process.execPath, "electron-hydrogen-phases.js", ...words];

// The known phase shift is from a hyperspherical R matrix. The curve's peer is a call for each momentum.
export default {
  electron: { own: phases("1"), known: [0.8877], agreement: 2e-4 },
  "electron-curve": { own: phases("200"), peer: phases("200", "separate"), agreement: 1e-4 },
};
