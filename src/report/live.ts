// The reports' charts as the app needs them: one at a time, at any width, and steady while a control is moved.
import * as Plot from "@observablehq/plot";
import { countUpTo, type IsoDate } from "../core/dates.js";
import { remembered } from "../core/memo.js";
import type { RunContext } from "../core/tasks.js";
import { type CorrelationBin, correlationDistribution } from "../market/correlations.js";
import { pearson } from "../market/pearson.js";
import { returnsOf } from "../market/returns.js";
import type { Universe } from "../market/universe.js";
import type { Portfolio } from "../portfolio/types.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { heatMaps } from "./chapters/market.js";
import { ratioAxis } from "./charts/axes.js";
import { type Chart, type Drawing, NARROW } from "./charts/chart.js";
import { COLOUR } from "./charts/colours.js";
import { clusterGroups } from "./charts/groups.js";
import type { KeyEntry } from "./charts/key.js";
import { layOut, strongestEdges } from "./charts/layout.js";
import { lines } from "./charts/lines.js";
import { drawMarketGraph, type GraphLayout } from "./charts/network.js";
import { inlineSvg } from "./charts/svg.js";
import { numberTick } from "./charts/text.js";

export interface Picture extends Pick<Chart, "name" | "title" | "caption"> {
  svg: string;
}

export interface PickPictures {
  /** Null for a single holding. */
  correlations: Picture | null;
  marketGraph: Picture;
  /** How all pairs of eligible stocks correlate. */
  distribution: CorrelationBin[];
}

function pictureOf(chart: Chart, width: number): Picture {
  return { name: chart.name, title: chart.title, caption: chart.caption, svg: inlineSvg(chart, width).markup };
}

/** The same chart with more marks, and their entries in its key. */
function adding(chart: Chart, marks: Plot.Markish[], entries: KeyEntry[]): Chart {
  const draw = (width: number): Drawing => {
    const drawing = chart.draw(width);
    const key = Array.isArray(drawing.key) ? [...drawing.key, ...entries] : entries;
    return { ...drawing, key, marks: [...(drawing.marks ?? []), ...marks] };
  };
  return { ...chart, draw };
}

/**
 * A pick's charts. `before` are the holdings against which to mark who came and who went.
 * @example (await drawPick(universe, portfolio, { before: ["AAPL"], width: 800 }, {})).marketGraph.svg
 */
export async function drawPick(
  universe: Universe,
  portfolio: Portfolio,
  { before, width }: { before?: readonly string[]; width: number },
  context: RunContext,
): Promise<PickPictures> {
  const { comovement, tickers } = universe;
  const [held] = (await heatMaps(universe, portfolio, portfolio.theta, context)).charts;
  const { edges, strengths, ...places } = await remembered(comovement, ["places"], () =>
    placeStocks(universe, context),
  );
  const joined = edges.filter((_, edge) => strengths[edge] > portfolio.theta);
  const graph = drawMarketGraph(universe, portfolio, portfolio.theta, { ...places, edges: joined });

  const now = portfolio.holdings.map(({ ticker }) => ticker);
  const changes = [
    { label: "came", colour: COLOUR.green, names: now.filter((ticker) => before && !before.includes(ticker)) },
    { label: "went", colour: COLOUR.orange, names: before?.filter((ticker) => !now.includes(ticker)) ?? [] },
  ];
  const rings = changes.map(({ colour, names }) =>
    Plot.dot(
      names.map((ticker) => tickers.indexOf(ticker)).filter((stock) => stock >= 0),
      { x: (stock) => places.x[stock], y: (stock) => places.y[stock], r: 8, stroke: colour, strokeWidth: 2.5 },
    ),
  );
  const key = changes.map(({ label, colour }): KeyEntry => ({ label, colour, shape: "ring" }));
  return {
    correlations: held ? pictureOf(held, NARROW) : null,
    marketGraph: pictureOf(adding(graph, rings, key), width),
    distribution: await remembered(comovement, ["distribution"], () => correlationDistribution(universe, context)),
  };
}

type Places = Required<GraphLayout> & { strengths: Float64Array };

/** By each stock's strongest edges whatever θ is, so that the stocks keep their places and colours as it moves. */
async function placeStocks(universe: Universe, context: RunContext): Promise<Places> {
  const { comovement, tickers } = universe;
  const edges = await strongestEdges(universe, 0, context);
  const strengths = Float64Array.from(edges, ([u, v]) => pearson(returnsOf(comovement, u), returnsOf(comovement, v)));
  return { ...layOut(tickers.length, edges), edges, strengths, clusters: clusterGroups(tickers, edges) };
}

/** How many dates to show on either side of a finding. */
const NEARBY_DATES = 30;

/**
 * A stock's prices around `date`, if one is given, and over all of its history.
 * @example drawStock(table, 0, { date: "2020-03-16", width: 600 })[0].svg
 */
export function drawStock(
  table: PriceTable,
  stock: number,
  { date, width }: { date?: IsoDate; width: number },
): Picture[] {
  const ticker = table.tickers[stock];
  const all = Array.from(seriesOf(table, stock), (value, t) => ({ date: table.dates[t], value }));
  const at = date === undefined ? 0 : countUpTo(table.dates, date) - 1;
  const nearby = date === undefined ? [] : all.slice(Math.max(0, at - NEARBY_DATES), at + NEARBY_DATES + 1);
  const stretches = [
    { name: "pricesNearby", title: `${ticker} around ${date}`, caption: "Each dot is a price.", days: nearby },
    { name: "prices", title: `All of ${ticker}'s prices`, caption: "As they are stored.", days: all },
  ];
  return stretches.flatMap(({ days, ...about }) => {
    const points = days.filter(({ value }) => !Number.isNaN(value));
    if (points.length === 0) return [];
    const values = points.map(({ value }) => value);
    const draw = lines([{ label: ticker, shape: "line", colour: COLOUR.blue, points }], {
      axis: ratioAxis(values, { label: "Price", format: numberTick }),
      format: (value) => String(Number(value.toPrecision(7))),
      height: 230,
      period: { from: days[0].date, to: days[days.length - 1].date },
    });
    const quiet = { pointerEvents: "none" };
    const marks = [
      days === nearby
        ? Plot.dot(points, { x: (day) => Date.parse(day.date), y: "value", r: 2.2, fill: COLOUR.blue, ...quiet })
        : null,
      date === undefined ? null : Plot.ruleX([Date.parse(date)], { stroke: COLOUR.red, strokeWidth: 1.5, ...quiet }),
    ];
    const key: KeyEntry[] = date === undefined ? [] : [{ label: date, shape: "tick", colour: COLOUR.red }];
    return pictureOf(adding({ ...about, draw }, marks, key), width);
  });
}
