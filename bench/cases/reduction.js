import { kantor, python } from "../commands.js";

// Three bosons in 50 channels, to 1e-13. The peer is given the closed forms of the couplings and a mesh that is known to
// be enough; Kantor computes the couplings from the equation, finds its own meshes and bounds its error.
export default {
  "bosons-50": {
    own: kantor("bosons-50-channels.yaml"),
    peer: python("peers/bosons_scipy.py", 50),
    agreement: 2e-13,
  },
};
