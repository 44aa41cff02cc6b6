import type { VNode } from "preact";
import { fixed, listed, percent } from "../../../../core/text.js";
import type { Holding, Portfolio } from "../../../../portfolio/types.js";
import { DataTable } from "../../parts/layout.js";
import type { Answer } from "../../requests.js";

/** The stocks that must be held and those that must not, and how to put one on or off either list. */
export interface Marks {
  pinned: readonly string[];
  barred: readonly string[];
  pin(ticker: string): void;
  bar(ticker: string): void;
}

interface Compared {
  portfolio: Portfolio;
  before?: Portfolio;
}

function changesOf({ portfolio, before }: Compared): { came: Holding[]; went: Holding[] } {
  const onlyIn = (one: Portfolio, other: Portfolio): Holding[] => {
    const others = new Set(other.holdings.map(({ ticker }) => ticker));
    return one.holdings.filter(({ ticker }) => !others.has(ticker));
  };
  return before ? { came: onlyIn(portfolio, before), went: onlyIn(before, portfolio) } : { came: [], went: [] };
}

const MOST_NAMED = 6;

/** One line, always there, so that nothing below it jumps. */
export function Changes({
  pick,
  refused,
  ...compared
}: Compared & { pick: Answer<Portfolio>; refused: boolean }): VNode {
  const { came, went } = changesOf(compared);
  const names = (some: Holding[]): string =>
    listed(
      some.map(({ ticker }) => ticker),
      MOST_NAMED,
    );
  const { progress } = pick;
  const quiet = compared.before
    ? "The same stocks as before the last move."
    : "Move a slider, and see who comes and who goes.";
  return (
    <p class={pick.busy ? "changes busy" : "changes"} role="status" aria-busy={pick.busy}>
      {refused ? (
        <span class="stuck">These options give no portfolio. This is the last that could be picked.</span>
      ) : progress?.detail && progress.done < 0.5 ? (
        `Searching: ${progress.detail}`
      ) : came.length + went.length === 0 ? (
        quiet
      ) : (
        <>
          {came.length > 0 && <span class="came">Came: {names(came)} </span>}
          {went.length > 0 && <span class="went">Went: {names(went)}</span>}
        </>
      )}
    </p>
  );
}

export function Holdings({
  marks,
  onExplain,
  ...compared
}: Compared & { marks: Marks; onExplain(ticker: string): void }): VNode {
  const { holdings, options } = compared.portfolio;
  const { came, went } = changesOf(compared);
  const heaviest = holdings.reduce((most, { weight }) => Math.max(most, weight), 0);
  const about = ({ ticker, movesWith }: Holding): string =>
    [
      options.companies && Object.hasOwn(options.companies, ticker) && options.companies[ticker],
      `Moves with ${listed(movesWith.map((link) => `${link.ticker} (${fixed(link.correlation)})`)) || "no other holding"}`,
    ]
      .filter(Boolean)
      .join("\n");
  const name = (holding: Holding): VNode => (
    <>
      <button type="button" class="ticker" title={about(holding)} onClick={(): void => onExplain(holding.ticker)}>
        {holding.ticker}
      </button>
      {came.includes(holding) && <span class="change">came </span>}
      <span class="sector">{holding.sector}</span>
    </>
  );
  const weight = ({ weight: share }: Holding): VNode => (
    <span class="weight" style={{ "--share": share / heaviest }}>
      {percent(share)}
    </span>
  );
  return (
    <div class="holdings">
      <DataTable
        label="Holdings"
        rows={holdings}
        keyOf={({ ticker }): string => ticker}
        classOf={(holding): string | undefined => (came.includes(holding) ? "came" : undefined)}
        columns={[
          { label: "Stock", cell: name },
          { label: "Weight", cell: weight },
          { label: "Of risk", cell: ({ riskShare }) => percent(riskShare) },
          { label: "Return", cell: ({ totalReturn }) => percent(totalReturn, 0) },
          { label: "Volatility", cell: ({ volatility }) => percent(volatility, 0) },
          { label: "Pin or bar", kind: "actions", cell: ({ ticker }) => <PinAndBar ticker={ticker} marks={marks} /> },
        ]}
      />
      {went.length > 0 && (
        <div class="chips gone">
          <b>Went</b>
          {went.map(({ ticker }) => (
            <button
              key={ticker}
              type="button"
              aria-label={`Why ${ticker} went`}
              onClick={(): void => onExplain(ticker)}
            >
              {ticker}
            </button>
          ))}
        </div>
      )}
      <p class="help">By score. The stocks were picked on these same prices, so their returns are no forecast.</p>
    </div>
  );
}

export function PinAndBar({ ticker, marks }: { ticker: string; marks: Marks }): VNode {
  const button = (verb: string, hint: string, on: readonly string[], act: Marks["pin"], shape: string): VNode => (
    <button
      type="button"
      class="icon"
      title={hint}
      aria-label={`${verb} ${ticker}`}
      aria-pressed={on.includes(ticker)}
      onClick={(): void => act(ticker)}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={shape} />
      </svg>
    </button>
  );
  return (
    <>
      {button("Pin", "Pin: always hold it", marks.pinned, marks.pin, "M5.5 2h5M6.5 2v4L4 9.5h8L9.5 6V2M8 9.5V14")}
      {button(
        "Bar",
        "Bar: never hold it",
        marks.barred,
        marks.bar,
        "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M4.1 4.1l7.8 7.8",
      )}
    </>
  );
}
