import { kantor } from "../commands.js";

export default {
  "three-bosons-vector": { own: kantor("../examples/bosons/three-vector.yaml"), known: [-7.7366], agreement: 1e-4 },
  // The known values are good to 0.002 MeV.
  trinucleon: { own: kantor("../examples/trinucleon/argonne.yaml"), known: [-7.66, -6.951], agreement: 3e-4 },
};
