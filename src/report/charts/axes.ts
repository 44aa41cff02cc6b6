import * as Plot from "@observablehq/plot";
import { COLOUR } from "./colours.js";
import { widest } from "./text.js";

export interface ValueAxis {
  scale: Plot.ScaleOptions;
  ticks: number[];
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
}

/** An axis from round number to round number. Its ticks are settled here, so that its margin can be too. */
export function linearAxis(values: readonly number[], options: AxisOptions): ValueAxis {
  const { count = 5, least = 0.001 } = options;
  const [low, high] = extent(values);
  const rough = Math.max((high - low) / count, least);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step + 1e-9);
  const steps = Math.max(Math.ceil(high / step - 1e-9) - first, 1);
  const ticks = Array.from({ length: steps + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
  return axisOf("linear", [ticks[0], ticks[steps]], ticks, options);
}

/** Logarithmic where the values, all above 0, differ more than fivefold. */
export function ratioAxis(values: readonly number[], options: AxisOptions): ValueAxis {
  const [low, high] = extent(values);
  if (!(low > 0 && high > 5 * low)) return linearAxis(values, options);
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

function axisOf(type: "linear" | "log", domain: number[], ticks: number[], { label, format }: AxisOptions): ValueAxis {
  const room = Math.max(widest(ticks.map(format)) + 10, 44);
  return { scale: { type, domain, ticks, label, tickFormat: (tick) => format(tick) }, ticks, room };
}

const GRID = { stroke: COLOUR.rule, strokeOpacity: 1 };

export const gridY = ({ ticks }: ValueAxis): Plot.Markish => Plot.ruleY(ticks, GRID);
export const gridX = ({ ticks }: ValueAxis): Plot.Markish => Plot.ruleX(ticks, GRID);

const DAY = 86_400_000;

/** Dates as milliseconds, never ticked more finely than by day. */
export function dateAxis(from: string, to: string, width: number): Plot.ScaleOptions {
  const domain = [new Date(from), new Date(to)];
  const count = Math.round(width / 100);
  return {
    type: "utc",
    domain,
    label: null,
    tickSize: 4,
    ticks: +domain[1] - +domain[0] <= count * DAY ? "day" : count,
  };
}
