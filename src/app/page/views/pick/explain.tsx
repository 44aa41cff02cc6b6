import type { VNode } from "preact";
import { useEffect, useId, useMemo, useRef, useState } from "preact/hooks";
import type { Explanation } from "../../../../portfolio/explain.js";
import type { Portfolio } from "../../../../portfolio/types.js";
import type { Stored } from "../../../../store/types.js";
import type { Body } from "../../../protocol.js";
import { hrefOf } from "../../address.js";
import { Message, Problem } from "../../parts/messages.js";
import { useAnswer } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import { type Marks, PinAndBar } from "./holdings.js";

const MOST_SUGGESTED = 12;

interface SearchProps {
  label: string;
  dataset: string;
  /** Company names by ticker, which can be searched too. */
  names?: Readonly<Record<string, string>>;
  onFind(ticker: string): void;
}

/** A box that suggests a dataset's stocks as one types. */
export function StockSearch({ label, dataset, names = {}, onFind }: SearchProps): VNode {
  const id = useId();
  const [typed, setTyped] = useState("");
  const { value: tickers = [] } = useAnswer<string[]>(
    "view/live-tickers",
    typed !== "" && { dataset },
    dataVersion(useSession()),
  );
  const nameOf = (ticker: string): string => (Object.hasOwn(names, ticker) ? names[ticker] : "");
  const matches = useMemo(() => {
    const text = typed.trim().toUpperCase();
    const starting = tickers.filter((ticker) => ticker.toUpperCase().startsWith(text));
    const others = tickers.filter((ticker) => `${ticker} ${nameOf(ticker)}`.toUpperCase().includes(text));
    return text === "" ? [] : [...new Set([...starting, ...others])].slice(0, MOST_SUGGESTED);
  }, [typed, tickers]);
  const find = (ticker: string): void => {
    if (ticker === "") return;
    onFind(ticker);
    setTyped("");
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    find(matches.length === 1 ? matches[0] : typed.trim());
  };
  return (
    <form class="search" onSubmit={submit}>
      <input
        type="search"
        list={id}
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        value={typed}
        onInput={({ currentTarget: { value }, inputType }): void =>
          // A suggestion was chosen, and not typed.
          (inputType ?? "insertReplacementText") === "insertReplacementText" && matches.includes(value)
            ? find(value)
            : setTyped(value)
        }
      />
      <datalist id={id}>
        {matches.map((ticker) => (
          <option key={ticker} value={ticker} label={nameOf(ticker) || undefined} />
        ))}
      </datalist>
    </form>
  );
}

interface ExplainProps {
  stock?: string;
  /** The options of the pick that is shown. */
  asked?: Body;
  portfolio: Stored<Portfolio>;
  marks: Marks;
  onExplain(ticker: string | undefined): void;
}

/** Why a stock is in or out. It follows the pick. */
export function Explain({ stock, asked, portfolio, marks, onExplain }: ExplainProps): VNode {
  const { dataset, options } = portfolio;
  const { value, error, busy } = useAnswer<Explanation>(
    "view/live-explain",
    stock !== undefined && { ...asked, stock },
    dataVersion(useSession()),
  );
  // On a narrow page the answer stands below the holdings, where a click on one would not show it.
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (value) place.current?.scrollIntoView({ block: "nearest" });
  }, [value?.ticker]);
  return (
    <div class="explain" ref={place}>
      <StockSearch
        label="Why is a stock in or out? Type its ticker"
        dataset={dataset}
        names={options.companies}
        onFind={onExplain}
      />
      <div role="status">
        {stock !== undefined && <Problem error={error} />}
        {stock !== undefined && value && !error && (
          <div class={busy ? "card pending" : "card"}>
            <p>
              <Message
                template={value.summary.replace("--exclude", "[[exclude]]").replace("--include", "[[include]]")}
              />
            </p>
            <div class="buttons">
              <PinAndBar ticker={value.ticker} marks={marks} />
              <a href={hrefOf("data/findings", { dataset, ticker: value.ticker, stock: value.ticker })}>Its prices</a>
              <button type="button" class="plain last" onClick={(): void => onExplain(undefined)}>
                Close
              </button>
            </div>
          </div>
        )}
      </div>
    </div>
  );
}
