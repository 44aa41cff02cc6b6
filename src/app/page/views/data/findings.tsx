import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, grouped } from "../../../../core/text.js";
import type { Checked } from "../../../../operations/check.js";
import type { Finding } from "../../../../prices/quality/findings.js";
import type { Picture } from "../../../../report/live.js";
import type { ViewProps } from "../../address.js";
import { useForm } from "../../form.js";
import { commandOf } from "../../options.js";
import { Command } from "../../parts/command.js";
import { DatasetField, Field } from "../../parts/fields.js";
import { Head, NeedsPrices, Tabs } from "../../parts/layout.js";
import { Figure, useChartWidth } from "../../parts/markup.js";
import { Empty, FormProblem, Problem, Working } from "../../parts/messages.js";
import { useAnswer } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import { StockSearch } from "../pick/explain.js";
import { DATA_TABS } from "./data.js";

/** How many findings are listed at first, and how many more each time. */
const PAGE = 100;

export function FindingsView(props: ViewProps): VNode {
  return useSession().datasets.length > 0 ? <Findings {...props} /> : <NeedsPrices title="Findings" />;
}

function Findings({ params: given, setParams }: ViewProps): VNode {
  const session = useSession();
  const params: ViewProps["params"] = { dataset: session.datasets[0].name, ...given };
  const { dataset = "", kind, ticker } = params;
  const unblamed = useForm(session.controls.check, { params, setParams });
  // The kinds and stocks are sifted here, as the whole dataset is searched for any of them.
  const { options } = unblamed;
  const checked = useAnswer<Checked>(
    "check",
    options && { ...options, kind: undefined, ticker: undefined },
    dataVersion(session),
  );
  const form = unblamed.blame(checked.error);
  const [most, setMost] = useState(PAGE);

  const all = (checked.value?.dataset === dataset ? checked.value.findings : []).filter(
    (each) => each.ticker === (ticker ?? each.ticker),
  );
  const findings = all.filter((each) => each.kind === (kind ?? each.kind));
  const kinds = new Map<string, number>();
  for (const each of all) kinds.set(each.kind, (kinds.get(each.kind) ?? 0) + 1);
  const stock = params.stock ?? findings[0]?.ticker;
  const date = params.date ?? findings.find((each) => each.ticker === stock)?.date;
  const [area, width] = useChartWidth();
  const charts = useAnswer<Picture[]>(
    "view/live-stock",
    stock !== undefined && width !== undefined && { dataset, ticker: stock, date, width },
    dataVersion(session),
  );

  const sift = (changes: ViewProps["params"]): void => form.set({ stock: undefined, date: undefined, ...changes });
  const chip = (value: string | undefined, label: string, count: number): VNode => (
    <button key={label} type="button" aria-pressed={kind === value} onClick={(): void => sift({ kind: value })}>
      {label} <span class="count">{grouped(count)}</span>
    </button>
  );
  const row = (finding: Finding): VNode => (
    <li key={JSON.stringify(finding)}>
      <button
        type="button"
        aria-pressed={finding.ticker === stock && finding.date === date}
        onClick={(): void => form.set({ stock: finding.ticker, date: finding.date })}
      >
        <b>{finding.ticker}</b> <span>{finding.kind.replaceAll("-", " ")}</span> <time>{finding.date}</time>{" "}
        <small>{finding.detail}</small>
      </button>
    </li>
  );

  return (
    <div class="page">
      <Head title="Data" />
      <Tabs label="Data" current="data/findings" tabs={DATA_TABS} />
      <div class="bar">
        <DatasetField form={form} onChange={(name): void => setParams({ dataset: name })} />
        <Field form={form} name="from" brief />
        <Field form={form} name="to" brief />
        <StockSearch
          label="Look at a stock"
          dataset={dataset}
          onFind={(found): void => sift({ ticker: found, stock: found, kind: undefined })}
        />
      </div>
      <FormProblem form={form} />
      {checked.busy && <Working>Looking for what may be wrong</Working>}
      <div class="chips">
        {ticker !== undefined && (
          <button type="button" aria-label={`Not only ${ticker}`} onClick={(): void => sift({ ticker: undefined })}>
            Only {ticker} ×
          </button>
        )}
        {all.length > 0 && chip(undefined, "All", all.length)}
        {[...kinds].map(([each, count]) => chip(each, each.replaceAll("-", " "), count))}
      </div>
      <div class="columns findings-view">
        <div>
          {checked.current && findings.length === 0 && (
            <Empty title="Nothing looks wrong">
              <p>
                No split, bad tick, gap or stale price was found in{" "}
                {ticker ?? counted(checked.value?.tickers ?? 0, "stock")}.
              </p>
            </Empty>
          )}
          <ul class="choices" aria-label="Findings" hidden={findings.length === 0}>
            {findings.slice(0, most).map(row)}
            {findings.length > most && (
              <li>
                <button type="button" onClick={(): void => setMost(most + PAGE)}>
                  Show more of the {grouped(findings.length)}
                </button>
              </li>
            )}
          </ul>
        </div>
        <div ref={area} class={charts.busy ? "pending" : undefined}>
          {stock !== undefined && <Problem error={charts.error} />}
          {stock !== undefined &&
            !charts.error &&
            charts.value?.map((picture) => <Figure key={picture.name} picture={picture} />)}
        </div>
      </div>
      <Command lines={[commandOf(["check"], form.table, options ?? {})]} />
    </div>
  );
}
