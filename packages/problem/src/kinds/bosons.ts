import { unavailable } from "./unavailable.ts";

export const bosons = unavailable("bosons");
