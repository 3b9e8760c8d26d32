import { unavailable } from "./unavailable.ts";

export const electronHydrogen = unavailable("electron-hydrogen");
