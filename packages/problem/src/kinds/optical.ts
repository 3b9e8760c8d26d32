import { unavailable } from "./unavailable.ts";

export const optical = unavailable("optical");
