import { unavailable } from "./unavailable.ts";

export const evolution = unavailable("evolution");
