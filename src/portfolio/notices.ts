import { type Notice, notice } from "../core/notices.js";
import { counted, fixed, listed } from "../core/text.js";
import { closingHourNotices } from "../market/asynchrony.js";
import type { Universe } from "../market/universe.js";
import { paddedStocks } from "./candidates.js";
import { type PickSettings, sectorOf } from "./options.js";
import type { PickProblem } from "./problem.js";
import { hasMoneyForWeights, hasRoomForWeights } from "./weights.js";

/** What the window says against these holdings, or against how they were chosen. */
export function holdingNotices(universe: Universe, held: readonly string[], settings: PickSettings): Notice[] {
  const stocks = held.map((ticker) => universe.tickers.indexOf(ticker)).filter((stock) => stock >= 0);
  return [
    ...pinnedNotices(universe, held, settings),
    ...closingHourNotices(universe, stocks),
    ...sectorNotices(held, settings),
  ];
}

function pinnedNotices(universe: Universe, held: readonly string[], settings: PickSettings): Notice[] {
  const tickers = universe.pinned.map(({ ticker }) => ticker).filter((ticker) => held.includes(ticker));
  const dead = paddedStocks(universe, settings)
    .map(({ ticker }) => ticker)
    .filter((ticker) => !held.includes(ticker));
  const notices: Notice[] = [];
  if (tickers.length > 0) {
    const prices = tickers.length > 1 ? `The prices of ${listed(tickers)} have` : `The price of ${tickers[0]} has`;
    const text = `${prices} lately stopped moving, as under a takeover bid. Such a stock looks like a diversifier, but has little left to gain. [[skipPinned]] leaves it out.`;
    notices.push(notice("pinned", text, { tickers }));
  }
  if (dead.length > 0) {
    const text = `Left out as ended, because the same price is repeated up to the window's end: ${listed(dead)}.`;
    notices.push(notice("padded", text, { severity: "info", tickers: dead }));
  }
  return notices;
}

function sectorNotices(held: readonly string[], settings: PickSettings): Notice[] {
  const tickers = settings.maxPerSector ? held.filter((ticker) => !sectorOf(settings, ticker)) : [];
  if (tickers.length === 0) return [];
  return [
    notice("no-sector", `[[maxPerSector]] does not limit holdings with no known sector: ${listed(tickers)}.`, {
      tickers,
    }),
  ];
}

/** Says where a study could not keep to the number of holdings as it was asked. */
export function easingNotices(problems: readonly PickProblem[], { holdings }: PickSettings): Notice[] {
  const [raised, changed, fewer] = ["theta", "changes", "holdings"].map((kind) =>
    problems.filter(({ eased }) => eased === kind),
  );
  const where = (some: readonly PickProblem[]): string =>
    problems.length > 1 ? ` in ${counted(some.length, "cell")}` : "";
  const notices: Notice[] = [];
  if (raised.length > 0) {
    const thetas = listed([...new Set(raised.map(({ market }) => fixed(market.theta, 3)))]);
    notices.push(
      notice("theta-raised", `${holdings} holdings did not fit${where(raised)}, so θ was raised to ${thetas}.`),
    );
  }
  if (changed.length > 0) {
    const needed = changed[0].limits.newcomers?.limit;
    notices.push(
      notice("more-changes", `The rule could not be kept within [[maxChanges]], so ${needed} stocks were bought.`),
    );
  }
  if (fewer.length > 0) {
    notices.push(
      notice(
        "fewer-holdings",
        `${holdings} holdings did not fit at any θ${where(fewer)}, so only ${fewer[0].limits.size ?? 0} were held.`,
      ),
    );
  }
  return notices;
}

/** Says where a study's holdings are too few for `maxWeight`, or too many for `minWeight`. */
export function weightNotices(sizes: readonly number[], settings: PickSettings): Notice[] {
  const notices: Notice[] = [];
  if (sizes.some((size) => size > 0 && !hasRoomForWeights(size, settings))) {
    notices.push(
      notice(
        "part-in-cash",
        "There were too few holdings to take all of the money at [[maxWeight]], so the rest was held in cash.",
      ),
    );
  }
  if (sizes.some((size) => !hasMoneyForWeights(size, settings))) {
    notices.push(
      notice(
        "under-min-weight",
        "There were too many holdings to give each [[minWeight]], so they were weighted equally.",
      ),
    );
  }
  return notices;
}
