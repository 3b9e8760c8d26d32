import { unavailable } from "./unavailable.ts";

export const neutronDeuteron = unavailable("neutron-deuteron");
