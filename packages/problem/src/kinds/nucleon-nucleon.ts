import { unavailable } from "./unavailable.ts";

export const nucleonNucleon = unavailable("nucleon-nucleon");
