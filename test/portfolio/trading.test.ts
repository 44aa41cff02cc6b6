import fc from "fast-check";
import { sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { planOrders } from "../../src/portfolio/orders.js";
import { withCurrencies } from "../../src/prices/currencies.js";
import { ordersCsv } from "../../src/report/orders-csv.js";
import { tableOf, weekdays } from "../support/markets.js";

const target = (weights, options) => ({
  holdings: Object.entries(weights).map(([ticker, weight]) => ({ ticker, weight })),
  options,
});
/** Positions from { ticker: shares } or { ticker: [shares, price] }, on the tables' first day. */
const holding = (held, cash = 0, asOf = weekdays(1)[0]) => ({
  asOf,
  cash,
  holdings: Object.entries(held).map(([ticker, each]) => ({ ticker, shares: [each].flat()[0], price: each[1] })),
});
const trades = ({ orders }) => orders.map(({ ticker, shares }) => `${ticker} ${shares}`).join(", ");
const codes = ({ notices }) => notices.map(({ code }) => code);
const FREE = { costBps: 0 };
const table = tableOf({ A: [10, 10], B: [20, 20], C: [50, 50] });

describe("orders from positions", () => {
  it("sell first, and buy with what that brings", () => {
    const plan = planOrders(table, target({ C: 0.5, B: 0.5 }), FREE, holding({ B: 30, A: 30 }, 100));
    expect(trades(plan)).toBe("A -30, B -5, C 10");
    expect(plan).toMatchObject({ cash: 100, invested: 100, fees: 0, cashLeft: 0, warnings: [] });
    expect(plan.orders[1]).toEqual({
      ticker: "B",
      shares: -5,
      price: 20,
      value: -100,
      held: 30,
      weight: 0.5,
      targetWeight: 0.5,
    });
    expect(ordersCsv(plan).split("\n").slice(0, 2)).toEqual([
      "ticker,side,shares,price,value,held,weight,targetWeight,date",
      "A,sell,-30,10,-300,30,0,0,2020-01-02",
    ]);
  });

  it("leave a portfolio that is at its weights alone", () => {
    expect(trades(planOrders(table, target({ A: 0.301, C: 0.699 }), { fee: 1 }, holding({ A: 30, C: 14 })))).toBe("");
  });

  it("add cash, withdraw it, and pay off a debt", () => {
    const [halves, held] = [target({ A: 0.5, B: 0.5 }), { A: 100, B: 50 }];
    expect(trades(planOrders(table, halves, { ...FREE, cash: 400 }, holding(held)))).toBe("A 20, B 10");
    expect(trades(planOrders(table, halves, { ...FREE, cash: -400 }, holding(held)))).toBe("A -20, B -10");
    expect(trades(planOrders(table, halves, FREE, holding(held, -400)))).toBe("A -20, B -10");
    expect(trades(planOrders(table, halves, { ...FREE, cash: -2000 }, holding(held)))).toBe("A -100, B -50");
    expect(() => planOrders(table, halves, { cash: -2000 }, holding(held))).toThrow(/still leave the cash 2.00 short/);
    expect(() => planOrders(table, halves, { cash: -400 })).toThrow(/above 0/);
    expect(() => planOrders(table, halves, {})).toThrow(/`cash` is missing/);
  });

  it("skip small trades, and say which", () => {
    const plan = planOrders(
      table,
      target({ A: 0.5, B: 0.5 }),
      { ...FREE, minTrade: 100 },
      holding({ A: 104, B: 48, C: 1 }),
    );
    expect([trades(plan), plan.warnings.join()]).toEqual([
      "",
      expect.stringMatching(/skipped: A, B.*portfolio has none.*C/),
    ]);
  });

  it("make a withdrawal with one sale where each would be too small", () => {
    const plan = planOrders(
      table,
      target({ A: 0.6, B: 0.4 }),
      { ...FREE, cash: -100, minTrade: 100 },
      holding({ A: 120, B: 40 }),
    );
    expect([trades(plan), plan.cashLeft]).toEqual(["A -10", 0]);
  });

  it("keep a fraction of a share, unless told to sell it", () => {
    const plan = (options) => planOrders(table, target({ A: 1 }), { ...FREE, ...options }, holding({ C: 2.6 }));
    expect([trades(plan()), codes(plan())]).toEqual(["C -2, A 10", ["fractions-left"]]);
    expect(plan().positions).toMatchObject([{ shares: 10 }, { shares: 0.6 }]);
    expect([trades(plan({ sellFractions: true })), codes(plan({ sellFractions: true }))]).toEqual(["C -2.6, A 13", []]);
  });

  it("neither trade nor count a holding with no price", () => {
    const stopped = tableOf({ A: Array(7).fill(10), B: Array(7).fill(20), D: [5, ...Array(6).fill(null)] });
    const plan = planOrders(stopped, target({ A: 0.25, B: 0.25, D: 0.5 }), FREE, holding({ A: 20, D: 7, GONE: 3 }));
    expect(trades(plan)).toBe("A -10, B 5");
    expect(plan.positions.slice(2)).toEqual([
      { ticker: "D", shares: 7, price: null },
      { ticker: "GONE", shares: 3, price: null },
    ]);
    expect(plan.warnings.join()).toMatch(/D has no recent price.*7 shares.*GONE has no recent price/);
  });

  it("need shares, which market values give roughly", () => {
    const from = (entry) => planOrders(table, target({ A: 1 }), FREE, { asOf: table.dates[0], holdings: [entry] });
    expect(() => from({ ticker: "B", weight: 1 })).toThrow(/has only weights/);
    expect(() => from({ ticker: "GONE", shares: 1 })).toThrow(/no prices for any stock/);
    const plan = from({ ticker: "b", value: 100 });
    expect([trades(plan), codes(plan)]).toEqual(["B -5, A 10", ["tickers-respelled", "shares-estimated"]]);
  });

  it("are refused in mixed currencies", () => {
    const mixed = withCurrencies(table, new Map(Object.entries({ A: "USD", B: "JPY", C: "USD" })));
    expect(() => planOrders(mixed, target({ A: 0.5, B: 0.5 }), { cash: 100 })).toThrow(/USD \(A\) and JPY \(B\)/);
    expect(() => planOrders(mixed, target({ A: 1 }), {}, holding({ B: 1 }))).toThrow(/different currencies/);
    expect(trades(planOrders(mixed, target({ A: 1 }), FREE, holding({ C: 1 })))).toBe("C -1, A 5");
    const holdings = ["USD", "EUR"].map((currency, at) => ({ ticker: "AB"[at], shares: 1, currency }));
    expect(() => planOrders(table, target({ A: 1 }), {}, { ...holding({}), holdings })).toThrow(/different currencies/);
  });
});

describe("between the positions' date and the orders", () => {
  const plan = (held, prices = table, asOf = undefined) =>
    planOrders(prices, target({ A: 1 }), FREE, holding(held, 0, asOf));

  it("a split for which the prices were adjusted changes the shares", () => {
    const split = plan({ A: [1, 10.2], B: [3, 80], C: [20, 5] });
    expect([trades(split), codes(split)]).toEqual(["B -12, C -2, A 34", ["split-since", "split-since"]]);
    expect(split.warnings.join()).toMatch(/4-for-1 split.*3 shares are counted as 12.*1-for-10 reverse/);
  });

  it.each([
    ["all prices differ", { A: [1, 20], B: [3, 40] }, undefined],
    ["pounds for pence", { B: [3, 0.2] }, undefined],
    ["no day has passed", { A: [1, 10], B: [3, 80] }, table.dates[1]],
  ])("there is only a warning where %s", (_, held, asOf) => {
    expect([plan(held, table, asOf).orders[0].shares, codes(plan(held, table, asOf))]).toEqual([
      -3,
      ["price-mismatch"],
    ]);
  });

  it("a jump in prices that were not adjusted gets a warning", () => {
    const jumped = plan({ B: [3, 80] }, tableOf({ A: [10, 10], B: [80, 20] }));
    expect([trades(jumped), codes(jumped)]).toEqual(["B -3, A 6", ["jump-since"]]);
  });

  it("old positions, old prices and stale prices get warnings", () => {
    expect(codes(plan({ B: 1 }, table, "2020-01-06"))).toEqual([]);
    expect(codes(plan({ B: 1 }, table, "2020-01-07"))).toEqual(["old-prices"]);
    const long = tableOf({ A: weekdays(100).map((_, t) => 10 + t / 100), B: Array(100).fill(20) });
    expect(plan({ B: 1 }, long).notices).toMatchObject([
      { code: "old-positions" },
      { code: "stale-price", tickers: ["B"] },
    ]);
  });
});

describe("for any positions and portfolio", () => {
  const stocks = fc.array(
    fc.record({
      cents: fc.integer({ min: 1, max: 200_000 }),
      part: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 50 })),
      held: fc.oneof(
        fc.constant(0),
        fc.integer({ min: 1, max: 500 }),
        fc.integer({ min: 1, max: 99_999 }).map((x) => x / 1000),
      ),
    }),
    { minLength: 1, maxLength: 10 },
  );
  const terms = fc.record({
    cash: fc.oneof(fc.constant(0), fc.integer({ min: -100_000, max: 500_000 })),
    costBps: fc.constantFrom(0, 10, 300),
    fee: fc.constantFrom(0, 4.95),
    minTrade: fc.constantFrom(0, 0, 250, 5000),
  });
  const check = (assert) =>
    fc.assert(
      fc.property(stocks, terms, fc.integer({ min: -500, max: 5000 }), (list, options, cash) => {
        const parts = sum(list.map(({ part }) => part));
        fc.pre(parts > 0);
        const by = (value) => Object.fromEntries(list.map((stock, at) => [`T${at}`, value(stock)]));
        const [prices, weights, held] = [
          by(({ cents }) => cents / 100),
          by(({ part }) => part / parts),
          by((stock) => stock.held),
        ];
        const run = () =>
          planOrders(tableOf(by(({ cents }) => [cents / 100])), target(weights), options, holding(held, cash));
        const proceeds = list
          .map((stock) => (Math.floor(stock.held) * stock.cents) / 100)
          .filter((value) => value >= options.minTrade)
          .map((value) => Math.max(0, value * (1 - options.costBps / 1e4) - options.fee));
        const most = cash + options.cash + sum(proceeds);
        if (most < -1e-6) expect(run).toThrow(/short/);
        else if (most > 1e-6) assert(run(), { prices, weights, held, cash: cash + options.cash }, options);
      }),
      { numRuns: 400 },
    );

  it("money and shares are conserved, and nothing is oversold or overspent", () =>
    check(({ orders, positions, fees, cashLeft }, { prices, held, cash }, { costBps, fee, minTrade }) => {
      const after = { ...held };
      for (const { ticker, shares, price } of orders) {
        expect(Number.isInteger(shares) && shares !== 0 && price === prices[ticker]).toBe(true);
        expect(Math.abs(shares * price)).toBeGreaterThanOrEqual(minTrade);
        after[ticker] += shares;
        expect(after[ticker]).toBeGreaterThanOrEqual(0);
      }
      expect(new Set(orders.map(({ ticker }) => ticker)).size).toBe(orders.length);
      const sides = orders.map(({ shares }) => Math.sign(shares));
      expect(sides).toEqual(sides.toSorted((a, b) => a - b));
      for (const [ticker, shares] of Object.entries(after))
        expect(positions.find((each) => each.ticker === ticker)?.shares ?? 0).toBeCloseTo(shares, 9);
      const traded = sum(orders.map(({ shares, price }) => Math.abs(shares * price)));
      expect(fees).toBeCloseTo((traded * costBps) / 1e4 + fee * orders.length, 6);
      const worth = (shares) => sum(Object.keys(prices).map((ticker) => shares[ticker] * prices[ticker]));
      expect(worth(after) + cashLeft + fees).toBeCloseTo(worth(held) + cash, 5);
      expect(cashLeft).toBeGreaterThanOrEqual(0);
    }));

  it("each holding ends near its weight, and little stays in cash", () =>
    check(({ positions, fees, cashLeft }, { prices, weights }, { minTrade, fee }) => {
      const value = (ticker) => (positions.find((each) => each.ticker === ticker)?.shares ?? 0) * prices[ticker];
      const tickers = Object.keys(prices);
      const worth = sum(tickers.map(value)) + cashLeft;
      const step = (ticker) => prices[ticker] + minTrade + 2 * fee;
      const steps = sum(tickers.map(step));
      for (const ticker of tickers)
        expect(Math.abs(value(ticker) - weights[ticker] * worth)).toBeLessThanOrEqual(
          step(ticker) + weights[ticker] * (steps + fees),
        );
      expect(cashLeft).toBeLessThanOrEqual(steps);
    }));
});
