import { kantor, python } from "../commands.js";

// The peer is told the scales and the least degree that give 1e-9. Kantor finds its own, and bounds its error.
const scipy = (...words) => python("peers/perimetric_scipy.py", ...words);

export default {
  helium: { own: kantor("../examples/three-body/helium.yaml"), peer: scipy(24, 1.6, 3.6, 2) },
  // Cutting the expansion at 28 channels raises the level by 1e-7 of itself.
  "helium-28": { own: kantor("helium-28-channels.yaml"), peer: scipy(16, 2.2, 4.4, 1), agreement: 2e-7 },
};
