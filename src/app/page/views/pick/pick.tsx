import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { omit } from "../../../../core/plain.js";
import { counted, fixed, grouped, percent, splitList } from "../../../../core/text.js";
import type { Portfolio } from "../../../../portfolio/types.js";
import type { PickPictures } from "../../../../report/live.js";
import type { Stored } from "../../../../store/types.js";
import type { Body } from "../../../protocol.js";
import { hrefOf, type Params, type ViewProps } from "../../address.js";
import { call } from "../../api.js";
import { type Form, useForm } from "../../form.js";
import { commandOf, optionsOf, paramsOf, type Table } from "../../options.js";
import { SaveAs } from "../../parts/buttons.js";
import { Command } from "../../parts/command.js";
import { Figures, Head, type KeyFigure, NeedsPrices, Split } from "../../parts/layout.js";
import { Figure, useChartWidth } from "../../parts/markup.js";
import { Empty, FormProblem, Notices, Problem, Working } from "../../parts/messages.js";
import { type Answer, useAnswer, useDimming } from "../../requests.js";
import { datasetOf, dataVersion, useSession } from "../../session.js";
import { NextSteps } from "../next-steps.js";
import { PickControls } from "./controls.js";
import { Explain } from "./explain.js";
import { Changes, Holdings, type Marks } from "./holdings.js";

export type Pick = Stored<Portfolio>;

/** Charts that take less than this are drawn at every step of a drag. Slower ones wait for its end. */
const QUICK_CHARTS_MS = 250;

/** A pick takes the options for reading files too, which have no place here. */
export function pickTable(controls: Record<string, Table>): Table {
  return omit(controls.pick, Object.keys(omit(controls.import, ["dataset"])));
}

export function PickView(props: ViewProps): VNode {
  return useSession().datasets.length > 0 ? <LivePick {...props} /> : <NeedsPrices title="Pick" />;
}

function LivePick({ params, setParams }: ViewProps): VNode {
  const session = useSession();
  const table = pickTable(session.controls);
  const version = dataVersion(session);
  const isCell = params.fromStudy !== undefined;
  const withDataset = isCell ? params : { dataset: session.datasets[0].name, ...params };
  const typed = optionsOf(table, withDataset);
  const pick = useAnswer<Pick>("pick", !typed.error && { ...typed.options, save: false }, version);
  const portfolio = pick.value;

  // Who came and who went is told against the portfolio that was shown when a move began.
  const [before, setBefore] = useState<Pick>();
  const dragging = useRef(false);
  // A sweep's cell shows the study's options, and becomes an ordinary pick when one is changed.
  const shown = isCell && portfolio ? paramsOfResult(table, portfolio, params.fromStudy) : withDataset;
  const form = useForm(table, {
    params: { ...shown, stock: params.stock },
    setParams(next: Params): void {
      if (!dragging.current) setBefore(next.dataset === shown.dataset ? portfolio : undefined);
      setParams(omit(next, ["fromStudy"]));
    },
  }).blame(pick.error);

  const [chartArea, width] = useChartWidth();
  const drawing = useRef<Body | undefined>(undefined);
  const quick = useRef(true);
  if (pick.asked && width && (!pick.busy || quick.current)) {
    drawing.current = { ...pick.asked, width, before: before?.holdings.map(({ ticker }) => ticker) };
  }
  const charts = useAnswer<PickPictures>("view/live-charts", drawing.current, version);
  quick.current = charts.milliseconds < QUICK_CHARTS_MS && pick.milliseconds < QUICK_CHARTS_MS;

  const dimPick = useDimming(pick.busy, portfolio);
  const dimCharts = useDimming(pick.busy || !charts.current, charts.value);

  const [saved, setSaved] = useState<{ stored: Pick; asked?: Body }>();
  const save = async (name: string | undefined): Promise<void> => {
    const stored = await call<Pick>("pick", { ...pick.asked, save: true, name });
    await session.refresh();
    setSaved({ stored, asked: pick.asked });
  };
  const explain = (stock: string | undefined): void => setParams({ ...params, stock });
  const mark = portfolio?.notices.some(({ code }) => code === "synthetic") ? "synthetic data" : undefined;
  const marks = marksOf(form);
  const controls = (
    <PickControls
      form={form}
      dataset={datasetOf(session, shown)}
      portfolio={portfolio}
      distribution={charts.value?.distribution}
      onDrag={(now: boolean): void => {
        dragging.current = now;
      }}
    />
  );

  return (
    <Split controls={controls}>
      <Head title="Pick" about={portfolio && <About portfolio={portfolio} mark={mark} />}>
        <a class="button" href={hrefOf("study", omit(shown, ["theta", "density", "k", "stock", "maxDensity"]))}>
          Study these rules
        </a>
        <SaveAs label="Save" disabled={!pick.current || !form.options} save={save} />
      </Head>
      {saved && saved.asked === pick.asked && (
        <NextSteps stored={saved.stored} rules={omit(shown, ["from", "to", "stock"])} />
      )}
      <FormProblem form={form} />
      {!portfolio && <NoPick pick={pick} form={form} />}
      {portfolio && (
        <div class={form.error ? "outdated" : dimPick}>
          <Figures figures={figuresOf(portfolio, before)} />
        </div>
      )}
      {portfolio && <Changes portfolio={portfolio} before={before} pick={pick} refused={form.error !== undefined} />}
      <div class="columns" hidden={!portfolio}>
        {portfolio && (
          <div class={dimPick}>
            <Holdings portfolio={portfolio} before={before} marks={marks} onExplain={explain} />
          </div>
        )}
        <div>
          {portfolio && (
            <Explain stock={params.stock} asked={pick.asked} portfolio={portfolio} marks={marks} onExplain={explain} />
          )}
          <div class={dimCharts} aria-busy={charts.busy}>
            {charts.value?.correlations && <Figure picture={charts.value.correlations} mark={mark} />}
          </div>
        </div>
      </div>
      {portfolio && <Notices notices={portfolio.notices} form={form} />}
      <div ref={chartArea} class={dimCharts}>
        {!form.error && <Problem error={charts.error} />}
        {charts.value && <Figure picture={charts.value.marketGraph} mark={mark} onPoint={explain} />}
      </div>
      {portfolio && <Command lines={[commandOf(["pick"], table, pick.asked ?? {}, portfolio.options)]} />}
    </Split>
  );
}

/** The params that give a stored result's pick again, on its own prices. */
export function paramsOfResult(table: Table, result: Stored, id: number | string = result.id): Params {
  const to = result.window?.to ?? result.span.to;
  const source = { dataset: result.dataset, ...(result.pricesChanged && { revision: String(result.revision) }) };
  return { ...source, ...paramsOf(table, { ...result.options, to }, id) };
}

function marksOf({ params, set }: Form): Marks {
  const [pinned, barred] = [params.include, params.exclude].map((text) => splitList(text ?? ""));
  const toggled = (list: string[], ticker: string): string =>
    (list.includes(ticker) ? list.filter((each) => each !== ticker) : [...list, ticker]).join();
  const without = (list: string[], ticker: string): string => list.filter((each) => each !== ticker).join();
  return {
    pinned,
    barred,
    pin: (ticker: string): void => set({ include: toggled(pinned, ticker), exclude: without(barred, ticker) }),
    bar: (ticker: string): void => set({ exclude: toggled(barred, ticker), include: without(pinned, ticker) }),
  };
}

function About({ portfolio, mark }: { portfolio: Pick; mark?: string }): VNode {
  const { window, universe, fromStudy, notices } = portfolio;
  const warnings = notices.filter(({ code, severity }) => severity === "warning" && code !== "synthetic").length;
  return (
    <>
      From {counted(universe.stocks, "eligible stock")}, {window.from} to {window.to}
      {fromStudy !== undefined && (
        <>
          , as a cell of <a href={hrefOf("study", { id: String(fromStudy) })}>sweep {fromStudy}</a>
        </>
      )}{" "}
      {mark && <span class="mark">{mark}</span>}{" "}
      {warnings > 0 && (
        <button
          type="button"
          class="mark"
          onClick={(): void => document.querySelector(".notices")?.scrollIntoView({ block: "center" })}
        >
          {counted(warnings, "warning")} below
        </button>
      )}
    </>
  );
}

function NoPick({ pick, form }: { pick: Answer<Pick>; form: Form }): VNode {
  if (!form.error) return <Working progress={pick.progress}>Picking</Working>;
  return (
    <Empty title="These options give no portfolio">
      <p>{form.culprit ? "The reason stands beside its control." : "The reason stands above."}</p>
    </Empty>
  );
}

function figuresOf(portfolio: Pick, before: Pick | undefined): KeyFigure[] {
  const { universe, maxCorrelation, optimal, upperBound, diversificationRatio, theta, k } = portfolio;
  const figure = (label: string, value: (each: Pick) => string, note: string): KeyFigure => ({
    ...{ label, note, value: value(portfolio) },
    was: before && value(before),
  });
  return [
    figure("Holdings", ({ holdings }) => grouped(holdings.length), `at θ = ${fixed(theta, 3)} and k = ${k}`),
    figure(
      "Mean correlation",
      ({ meanCorrelation }) => fixed(meanCorrelation),
      `highest ${fixed(maxCorrelation)}; market ${fixed(universe.meanCorrelation)}`,
    ),
    figure(
      "Volatility a year",
      ({ volatility }) => percent(volatility),
      `diversification ratio ${fixed(diversificationRatio)}`,
    ),
    figure(
      "Sum of scores",
      ({ objective }) => fixed(objective, 3),
      optimal ? "proven to be the best" : `none exceeds ${fixed(upperBound, 3)}`,
    ),
  ];
}
