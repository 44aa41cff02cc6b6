import { expect, it } from "vitest";
import { Cache } from "../../src/app/worker/cache.js";
import { remembered, rememberWorkOn } from "../../src/core/memo.js";
import { buildMarketGraph } from "../../src/market/graph.js";
import { selectUniverse } from "../../src/market/universe.js";
import { randomMarket } from "../support/markets.js";

const MB = 2 ** 20;

function counting(mostBytes) {
  const [cache, source, made] = [new Cache(mostBytes), {}, []];
  rememberWorkOn(source, cache);
  const get = (key, make) => remembered(source, [key], () => made.push(key) && make());
  return { cache, made, get };
}

it("keeps within its bytes, dropping what was used longest ago", () => {
  const { cache, made, get } = counting(2.5 * MB);
  for (const key of "abacab") {
    get(key, () => ({ values: new Uint8Array(MB) }));
    expect(cache.trim()).toBeLessThanOrEqual(2.5 * MB);
  }
  expect(made.join("")).toBe("abcb");
});

it("counts memory that entries share once, and keeps nothing that is too large", () => {
  const { cache, made, get } = counting(1.5 * MB);
  const values = new Uint8Array(MB);
  for (const key of "abLabL") {
    get(key, () => ({ values: key === "L" ? new Uint8Array(2 * MB) : values }));
    cache.trim();
  }
  expect(made.join("")).toBe("abLL");
});

it("does work again that failed", async () => {
  const { get } = counting(MB);
  await expect(get("a", () => Promise.reject(new Error("cancelled")))).rejects.toThrow("cancelled");
  expect(await get("a", async () => 1)).toBe(1);
});

it("cuts the very same graphs from kept correlations, gaps and all, and grows no further", async () => {
  const [plain, kept] = [1, 2].map(() => randomMarket({ stocks: 200, days: 90 }));
  for (const { prices } of [plain, kept]) for (let at = 7; at < 60 * 90; at += 41) prices[at] = Number.NaN;
  const cache = new Cache(100 * MB);
  rememberWorkOn(kept, cache);
  const sizes = new Set();
  for (const threshold of [{ theta: 0.3 }, { density: 0.4 }, { theta: 0.05 }, { density: 0.9 }]) {
    const [expected, found] = await Promise.all(
      [plain, kept].map((table) => buildMarketGraph(selectUniverse(table), threshold)),
    );
    expect(found).toEqual(expected);
    sizes.add(cache.trim());
  }
  expect(selectUniverse(kept)).toBe(selectUniverse(kept));
  expect(selectUniverse(plain)).not.toBe(selectUniverse(plain));
  expect(sizes.size).toBe(1);
});
