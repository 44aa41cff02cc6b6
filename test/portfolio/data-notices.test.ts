import { expect, it } from "vitest";
import { notice, triage } from "../../src/core/notices.js";
import { Random } from "../../src/core/random.js";
import { dataNotices } from "../../src/portfolio/data-notices.js";
import { tableOf } from "../support/markets.js";

/** Prices that move by 3% a day, up or down. `change` then has its way with each. */
function series(seed, change = (price) => price) {
  const random = new Random(seed);
  let price = 100;
  return Array.from({ length: 2500 }, (_, day) => {
    price *= Math.exp(random.next() < 0.5 ? -0.03 : 0.03);
    return change(price, day);
  });
}
const jump = (factor) => (price, day) => (day < 2450 ? price : price * factor);
const table = tableOf({
  CLEAN: series(1),
  LATE: series(2, (price, day) => (day < 30 ? null : price)),
  TICK: series(3, (price, day) => (day === 2450 ? 30 * price : price)),
  SPLIT: series(4, jump(0.5)),
  NEWS: series(5).map((price, day, all) => (day < 2450 ? price : ((price / all[2450]) * all[2449] * 2) / 3)),
});
const said = (from) =>
  dataNotices(table, table.tickers, { from: table.dates[from], to: table.dates.at(-1) }).map(
    ({ severity, tickers }) => `${severity} ${tickers}`,
  );

it("warns of what changes a holding's figures, worst first, and keeps the rest as information", () => {
  expect(said(0)).toEqual(["warning TICK", "warning SPLIT", "info NEWS", "info LATE"]);
});

it("warns of a lesser move where the window is so short that its figures rest on it", () => {
  expect(said(2400)).toEqual(["warning TICK", "warning SPLIT", "warning NEWS"]);
});

it("ranks notices by how much of the result they undo, and holds back only the minor ones", () => {
  const info = { severity: "info" };
  const { telling, minor } = triage([
    notice("all-history", "a", info),
    notice("data-findings", "b", info),
    notice("delisted", "c"),
    notice("data-findings", "d"),
    notice("of-a-later-release", "e"),
    notice("in-sample", "f"),
  ]);
  expect(telling.map(({ text }) => text)).toEqual(["f", "e", "d", "c", "a"]);
  expect(minor.map(({ text }) => text)).toEqual(["b"]);
});
