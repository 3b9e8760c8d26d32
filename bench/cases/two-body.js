// One phase shift of Reid's force in a warm process, beside the same one from finite elements.
const phase = (how) => [process.execPath, "two-body-phase.js", how];

export default { "phase-shift": { own: phase("momentum"), peer: phase("elements") } };
