import { sum } from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import type { Notice } from "../../core/notices.js";
import { syntheticNotices } from "../../market/sample.js";
import { usablePrices, type Window, windowOf } from "../../market/window.js";
import { costRate } from "../../portfolio/orders.js";
import { firstFalseMove } from "../../prices/quality/ticks.js";
import { type PriceTable, seriesOf } from "../../prices/table.js";
import { alignBenchmark } from "./benchmark.js";
import { eventNotice, interruptionNotices, type StockEvent } from "./holding-notices.js";
import { type Conventions, type Metrics, measure } from "./metrics.js";
import { type TradingOptions, tradingSettings } from "./options.js";
import { type BenchmarkPerformance, type Curve, describeCurve, type Performance } from "./performance.js";
import { heldColumns, type Simulation, type StockDay, simulate, type Target, tradesAfter } from "./simulate.js";
import { survivorshipNotices } from "./survivorship.js";

export type { BenchmarkPerformance, Performance };

export interface Contribution {
  ticker: string;
  /** Its gain as a share of the starting capital. Together, less the costs, they make the total return. */
  contribution: number;
}

export interface Ledger {
  /** As a share of the starting capital. */
  costs: number;
  /** By descending contribution. */
  contributions: Contribution[];
  /** Holdings whose prices stop for good, and the last day that they have. */
  delisted: { ticker: string; date: IsoDate }[];
  /** Each trading day's purchases and sales as a share of the portfolio. */
  trades: { date: IsoDate; traded: number }[];
}

/** A stretch of trading days, with the costs and benchmark under which every strategy in a study is run. */
export class TestPeriod {
  readonly dates: IsoDate[];
  readonly window: Window;
  readonly conventions: Conventions;
  readonly notices: Notice[];
  readonly benchmark: BenchmarkPerformance | null = null;
  private readonly rate: number;
  private readonly saidMoves = new Set<string>();
  /** NaN on the days that the benchmark has no price. */
  private readonly benchmarkPrices: number[] | undefined;

  constructor(
    private readonly table: PriceTable,
    readonly columns: readonly number[],
    options: TradingOptions,
  ) {
    const { costBps, riskFree } = tradingSettings(options);
    const dates = columns.map((column) => table.dates[column]);
    this.dates = dates;
    const spaced = windowOf(dates);
    this.window = spaced.window;
    this.conventions = { periodsPerYear: this.window.periodsPerYear, riskFree };
    this.rate = costRate(costBps);
    this.notices = [...syntheticNotices(table), ...survivorshipNotices(table), ...spaced.notices];
    if (options.benchmark === undefined) return;
    const { name, prices, carried, notices } = alignBenchmark(table, options.benchmark, dates);
    this.benchmarkPrices = prices;
    this.notices.push(...notices);
    const covered = [...dates.keys()].filter((t) => carried[t] > 0);
    const values = covered.map((t) => carried[t] / carried[covered[0]]);
    const equity = covered.map((t, index) => ({ date: dates[t], value: values[index] }));
    const metrics = measure(
      values,
      0,
      this.conventions,
      covered.map((t) => prices[t]),
    );
    const unpriced = covered.filter((t) => !(prices[t] > 0)).map((t) => dates[t]);
    this.benchmark = { name, metrics, ...describeCurve(equity, this.window.to), carried: unpriced };
  }

  simulate(targets: readonly Target[], snapshotDays?: readonly number[]): Simulation {
    return simulate(this.table, this.columns, targets, this.rate, snapshotDays);
  }

  measure({ equity, traded }: Simulation): Metrics {
    return measure(equity, sum(traded.slice(1)), this.conventions, this.benchmarkPrices);
  }

  performance(values: readonly number[]): Curve {
    return describeCurve(values.map((value, day) => ({ date: this.dates[day], value })));
  }

  /** Runs a strategy and accounts for it stock by stock. Its notices join the period's. */
  account(
    targets: readonly Target[],
    name: string,
    simulation: Simulation = this.simulate(targets),
  ): Performance & Ledger {
    const { table, dates, columns } = this;
    const { unpriced, unbought, reopened } = simulation;
    const resumes = ({ stock }: StockDay): boolean => tradesAfter(seriesOf(table, stock), columns[columns.length - 1]);
    const delisted = this.named(unpriced.filter((each) => !resumes(each)));
    const frozen = this.named(unpriced.filter(resumes));
    this.notices.push(
      ...interruptionNotices(
        { delisted, frozen, unbought: this.named(unbought), reopened: this.named(reopened) },
        this.window.to,
      ),
    );
    this.checkHeldPrices(targets, name, { again: true });
    const contributions = [...simulation.gains].map(([stock, contribution]) => ({
      ticker: table.tickers[stock],
      contribution,
    }));
    return {
      metrics: this.measure(simulation),
      ...this.performance(simulation.equity),
      costs: simulation.costs,
      contributions: contributions.sort((a, b) => b.contribution - a.contribution),
      delisted,
      trades: targets.map(({ day }, index) => ({ date: dates[day], traded: simulation.traded[index] })),
    };
  }

  private named(events: readonly StockDay[]): StockEvent[] {
    return events.map(({ stock, day }) => ({ ticker: this.table.tickers[stock], date: this.dates[day] }));
  }

  /**
   * The screens see only the window of the pick, and a false price after it goes straight into the returns. Without
   * `again`, moves that have been warned of are left out.
   */
  checkHeldPrices(targets: readonly Target[], whose: string, { again }: { again: boolean }): void {
    const found = targets.flatMap(({ day, stocks }, index) => {
      const held = heldColumns(this.columns, targets, index);
      return stocks.flatMap((stock) => {
        const at = firstFalseMove(usablePrices(this.table, stock, held));
        return at === undefined ? [] : [{ stock, day: day + at }];
      });
    });
    const moves = new Map(found.map((move) => [`${move.stock} ${move.day}`, move]));
    if (!again) for (const said of this.saidMoves) moves.delete(said);
    for (const key of moves.keys()) this.saidMoves.add(key);
    const text = (list: string): string =>
      `The returns of ${whose} include moves large enough to be bad ticks or unadjusted splits: ${list}. See coplex check.`;
    this.notices.push(...eventNotice("false-moves", this.named([...moves.values()]), text, 8));
  }
}
