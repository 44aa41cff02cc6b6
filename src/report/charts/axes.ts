import * as Plot from "@observablehq/plot";
import { MS_PER_DAY } from "../../core/dates.js";
import { COLOUR } from "./colours.js";
import { percentTick, widest } from "./text.js";

export interface ValueAxis {
  scale: Plot.ScaleOptions;
  ticks: number[];
  label: string;
  format: (value: number) => string;
  /** The margin that its labels need on the left. */
  room: number;
}

export function extent(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

interface AxisOptions {
  label: string;
  format: (value: number) => string;
  /** Roughly how many ticks. */
  count?: number;
  /** The smallest distance between ticks. */
  least?: number;
  /** Ends at the values, not at the round numbers beyond them. */
  tight?: boolean;
}

/** An axis from round number to round number. Its ticks are settled here, so that its margin can be too. */
export function linearAxis(values: readonly number[], options: AxisOptions): ValueAxis {
  const { count = 5, least = 0.001 } = options;
  const [low, high] = extent(values);
  const rough = Math.max((high - low) / count, least, Math.abs(high) / 1000);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step + 1e-9);
  const steps = Math.max(Math.ceil(high / step - 1e-9) - first, 1);
  const ticks = Array.from({ length: steps + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
  const inside = ticks.filter((tick) => tick >= low && tick <= high);
  return options.tight && inside.length > 1
    ? axisOf("linear", [low, high], inside, options)
    : axisOf("linear", [ticks[0], ticks[steps]], ticks, options);
}

/** Logarithmic where the values, all above 0, differ more than tenfold. */
export function ratioAxis(values: readonly number[], options: AxisOptions): ValueAxis {
  const [low, high] = extent(values);
  if (!(low > 0 && high > 10 * low)) return linearAxis(values, { ...options, tight: true });
  const decades = Math.log10(high / low);
  const most = (options.count ?? 5) + 2;
  const factors = 3 * decades <= most ? [1, 2, 5] : 2 * decades <= most ? [1, 3] : [1];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / most)) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  const shown = ticks.filter((tick) => tick >= low / 1.1 && tick <= high * 1.1);
  return axisOf("log", [low / 1.1, high * 1.1], shown, { ...options, label: `${options.label} (log scale)` });
}

/** Round returns, as what 1 grows to. Where two would crowd each other, the earlier is kept. */
const ROUND_GROWTHS = [1, 2, 0.5, 0.1, 11, 6, 0.25, 4, 101, 0.01, 51, 26, 1001, 0.001, 501, 251, 10_001, 100_001];
/** The least distance between its ticks, as a share of the axis. */
const TICK_SPACING = 0.09;

/** For what 1 grew to, labelled as a return. It is logarithmic where the values differ more than tenfold. */
export function growthAxis([low, high]: readonly [number, number], label: string): ValueAxis {
  const options = { label, format: (growth: number): string => percentTick(growth - 1), count: 6 };
  if (high <= 10 * low) return linearAxis([low, high], { ...options, tight: true });
  const domain = [low / 1.1, high * 1.1];
  const ticks: number[] = [];
  for (const growth of ROUND_GROWTHS.filter((round) => round >= domain[0] && round <= domain[1])) {
    const apart = (tick: number): boolean => Math.abs(Math.log(growth / tick)) > TICK_SPACING * Math.log(high / low);
    if (ticks.every(apart)) ticks.push(growth);
  }
  return axisOf(
    "log",
    domain,
    ticks.sort((a, b) => a - b),
    { ...options, label: `${label} (log scale)` },
  );
}

function axisOf(type: "linear" | "log", domain: number[], ticks: number[], { label, format }: AxisOptions): ValueAxis {
  const room = Math.max(widest(ticks.map(format)) + 12, 44);
  return { scale: { type, domain }, ticks, label, format, room };
}

const GRID = { stroke: COLOUR.rule, strokeOpacity: 1 };

// The labels are given as text, since a logarithmic scale would blank those that it does not find round.
const labelled = ({ label, format }: ValueAxis): Plot.AxisOptions => ({
  label,
  text: (tick) => format(tick),
  labelArrow: "none",
  tickSize: 0,
  tickPadding: 9,
});

export const ruledY = (axis: ValueAxis): Plot.Markish => [
  Plot.ruleY(axis.ticks, GRID),
  Plot.axisY(axis.ticks, labelled(axis)),
];
export const ruledX = (axis: ValueAxis): Plot.Markish => [
  Plot.ruleX(axis.ticks, GRID),
  Plot.axisX(axis.ticks, labelled(axis)),
];

/** Dates as milliseconds, never ticked more finely than by day. */
export function dateAxis(from: string, to: string, width: number): Plot.ScaleOptions {
  const domain = [new Date(from), new Date(to)];
  const count = Math.max(Math.round(width / 100), 5);
  return {
    type: "utc",
    domain,
    label: null,
    tickSize: 4,
    ticks: +domain[1] - +domain[0] <= count * MS_PER_DAY ? "day" : count,
  };
}
