import { createRequire } from "node:module";
import type { Highs } from "highs";
import { blameAddressSpace } from "./address-space.js";

let loading: Promise<Highs> | undefined;

/** The HiGHS optimiser, loaded on first use and once a thread. Its types describe its CommonJS build. */
export function loadHighs(): Promise<Highs> {
  loading ??= (createRequire(import.meta.url)("highs") as () => Promise<Highs>)().catch((error) => {
    throw blameAddressSpace(error);
  });
  return loading;
}
