import { unavailable } from "./unavailable.ts";

export const amplitude = unavailable("amplitude");
