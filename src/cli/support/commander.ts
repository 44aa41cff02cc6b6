import { createRequire } from "node:module";

/** Required, not imported, which spares every command a scan of the package for its exports. */
export const commander: typeof import("commander") = createRequire(import.meta.url)("commander");
