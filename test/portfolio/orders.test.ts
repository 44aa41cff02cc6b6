import fc from "fast-check";
import { sum } from "simple-statistics";
import { expect, it } from "vitest";
import { planOrders } from "../../src/portfolio/orders.js";
import { tableOf } from "../support/markets.js";

const halves = {
  holdings: [
    { ticker: "A", weight: 0.5 },
    { ticker: "B", weight: 0.5 },
  ],
};
const shares = ({ orders }) => orders.map((order) => order.shares);

it("buys whole shares at the last prices, and counts the fees", () => {
  const table = tableOf({ A: [1, 30], B: [1, 70] });
  // 16 A and 7 B cost 970. A seventeenth A would make 1000, with nothing left for the fees.
  const plan = planOrders(table, halves, { cash: 1000, fee: 1 });
  expect(shares(plan)).toEqual([16, 7]);
  expect([plan.fees, plan.cashLeft]).toEqual([expect.closeTo(2.97, 9), expect.closeTo(27.03, 9)]);
  expect(shares(planOrders(table, halves, { cash: 1000, costBps: 0 }))).toEqual([17, 7]);
  expect(shares(planOrders(table, halves, { cash: 1000, costBps: 0, asOf: table.dates[0] }))).toEqual([500, 500]);
});

it("orders nothing of a stock that has stopped trading", () => {
  const plan = planOrders(tableOf({ A: [9, 9, 9, 9, 9, 10], B: [5, null, null, null, null, null] }), halves, {
    cash: 100,
    costBps: 0,
  });
  expect(plan).toMatchObject({
    orders: [{ ticker: "A", shares: 5 }],
    cashLeft: 50,
    warnings: [expect.stringMatching(/B has no recent price/)],
  });
});

it("refuses weights that add up to more than the cash", () => {
  expect(() => planOrders(tableOf({ A: [1] }), { holdings: [{ ticker: "A", weight: 60 }] }, { cash: 100 })).toThrow(
    /at most 1/,
  );
});

it("never overspends, and stays within a share of each weight", () => {
  const stocks = fc.array(
    fc.record({ cents: fc.integer({ min: 1, max: 500_000 }), part: fc.integer({ min: 1, max: 50 }) }),
    { minLength: 1, maxLength: 12 },
  );
  const terms = fc.record({
    cash: fc.integer({ min: 1, max: 2_000_000 }),
    costBps: fc.constantFrom(0, 10, 300),
    fee: fc.constantFrom(0, 4.95),
  });
  fc.assert(
    fc.property(stocks, terms, (list, options) => {
      const total = sum(list.map(({ part }) => part));
      const table = tableOf(Object.fromEntries(list.map(({ cents }, index) => [`T${index}`, [cents / 100]])));
      const holdings = list.map(({ part }, index) => ({ ticker: `T${index}`, weight: part / total }));
      const { orders, fees, cashLeft } = planOrders(table, { holdings }, options);
      const value = sum(orders.map((order) => order.shares * order.price));
      expect(cashLeft).toBeGreaterThanOrEqual(0);
      expect(fees).toBeCloseTo((value * options.costBps) / 1e4 + options.fee * orders.length, 6);
      expect(value + fees + cashLeft).toBeCloseTo(options.cash, 6);
      const budget = Math.max(0, options.cash - options.fee * list.length) / (1 + options.costBps / 1e4);
      for (const { shares: count, price, targetWeight } of orders) {
        expect(Number.isInteger(count) && count > 0).toBe(true);
        expect(Math.abs(count * price - targetWeight * budget)).toBeLessThanOrEqual(price + 1e-6);
      }
    }),
    { numRuns: 300 },
  );
});
