import { unavailable } from "./unavailable.ts";

export const twoBody = unavailable("two-body");
