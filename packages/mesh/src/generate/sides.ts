/** The two sides of a box across an axis. */
export const sideNames = (axis: string): [lower: string, upper: string] => [`${axis}-min`, `${axis}-max`];
