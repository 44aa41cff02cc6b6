// The page asks for a pick, and then for its charts and explanations by the same options. One search serves them all.

import { listStored } from "../../operations/list.js";
import { keptLists } from "../../operations/lists.js";
import { RUN_PICK_OPTIONS, runPick } from "../../operations/pick.js";
import type { Portfolio } from "../../portfolio/types.js";
import type { Stored } from "../../store/types.js";
import type { Call } from "./call.js";

/** While a slider is dragged, the charts are a pick or two behind. */
const MOST_KEPT = 4;
let recent: { key: string; portfolio: Stored<Portfolio> }[] = [];

function keyOf({ store, given }: Call): string {
  const options = Object.keys(RUN_PICK_OPTIONS).map((name) => given[name]);
  return JSON.stringify([options, listStored(store, { datasets: true }), keptLists(store)]);
}

export async function pickAnew(call: Call): Promise<Stored<Portfolio>> {
  const key = keyOf(call);
  const portfolio = await runPick(call.store, call.options, call.context);
  recent = [{ key, portfolio }, ...recent].slice(0, MOST_KEPT);
  return portfolio;
}

export async function lastPick(call: Call): Promise<Stored<Portfolio>> {
  const wanted = keyOf(call);
  return recent.find(({ key }) => key === wanted)?.portfolio ?? pickAnew(call);
}
