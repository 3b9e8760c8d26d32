const kantor = (file) => [process.execPath, "../dist/cli.js", "run", `../examples/${file}`, "--json"];

export default {
  "three-bosons-vector": { own: kantor("bosons/three-vector.yaml"), known: [-7.7366], agreement: 1e-4 },
  // The known values are good to 0.002 MeV.
  trinucleon: { own: kantor("trinucleon/argonne.yaml"), known: [-7.66, -6.951], agreement: 3e-4 },
};
