import { node, python } from "../commands.js";

// The seconds are those of one point along a curve.
export default {
  "two-center": {
    own: node("two-center-curve.js"),
    peer: python("peers/two_center_scipy.py", 1, 1, 1, 0, 0, 0.5, 10.45, 200),
  },
};
