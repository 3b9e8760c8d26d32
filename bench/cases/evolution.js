import { node, python } from "../commands.js";

const pulse = (order) => node("evolution-pulse.js", order);
// The peer is told a grid, and a number of steps that is just enough for 1e-9.
const splitStep = (order, steps) => python("peers/evolution_scipy.py", order, steps);

export default {
  pulse: { own: pulse(6), peer: splitStep(2, 16000), agreement: 3e-9 },
  "pulse-yoshida": { own: pulse(6), peer: splitStep(4, 220), agreement: 3e-9 },
  "pulse-order-2": { own: pulse(6), peer: pulse(2), agreement: 3e-9 },
};
