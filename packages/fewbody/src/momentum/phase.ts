/** The representative of an angle in (-π/2, π/2]. */
export const reducePhase = (phase: number): number => phase - Math.PI * Math.ceil(phase / Math.PI - 0.5);
