import { unavailable } from "./unavailable.ts";

export const trinucleon = unavailable("trinucleon");
