import { sum } from "simple-statistics";
import { shareCount } from "../../core/share-count.js";
import { counted, fixed, listed, percent } from "../../core/text.js";
import { companyOf, type PickOptions } from "../../portfolio/options.js";
import type { AnyPortfolio, OwnHolding } from "../../portfolio/types.js";
import type { Ledger } from "../../study/backtest/test-period.js";
import { present, type Section } from "../chapter.js";
import { type Html, html } from "../html.js";
import { scoreInWords } from "../rules.js";
import { type Column, decimals, nameColumn, note, numberColumn, percentage, table, textColumn } from "../table.js";

type Holding = AnyPortfolio["holdings"][number];
type Names = Pick<PickOptions, "companies">;

interface Weighted {
  ticker: string;
  weight: number;
}

/** So many fit beside a chart on the first screen. */
const MOST_AT_A_GLANCE = 20;

/** Holdings of equal weight keep their order. */
export function largestFirst<Held extends Weighted>(holdings: readonly Held[]): Held[] {
  return holdings.toSorted((a, b) => Math.round(1e9 * (b.weight - a.weight)));
}

/** A ticker, with its company's name where that is known. */
export function stockName(names: Names, ticker: string): Html {
  const company = companyOf(names, ticker);
  return html`${ticker}${company && html` <small>${company}</small>`}`;
}

export function stockColumn<Row extends { ticker: string }>(names: Names): Column<Row> {
  return nameColumn("Ticker", ({ ticker }) => stockName(names, ticker));
}

const hasRiskShares = (holdings: readonly Holding[]): boolean =>
  holdings.some(({ riskShare }) => typeof riskShare === "number");

function shareColumns(holdings: readonly Holding[], risk: string): Column<Holding>[] {
  const format = percentage(holdings.length > 100 ? 2 : 1);
  return present<Column<Holding>>(
    numberColumn("Weight", ({ weight }) => weight, format),
    hasRiskShares(holdings) && numberColumn(risk, ({ riskShare }) => riskShare, format),
  );
}

/** The largest holdings, in half of the page's width. */
export function holdingsAtAGlance({ holdings, options }: AnyPortfolio): Html {
  const ranked = largestFirst<Holding>(holdings);
  const rest = ranked.splice(MOST_AT_A_GLANCE);
  const named = ranked.some(({ ticker }) => companyOf(options, ticker));
  const about = ({ ticker, sector }: Holding): string => (named ? companyOf(options, ticker) : sector) ?? "";
  const columns = present<Column<Holding>>(
    nameColumn("Ticker", ({ ticker }) => ticker),
    ranked.some(about)
      ? {
          label: named ? "Company" : "Sector",
          cell: (holding) => html`<td class="name" title="${about(holding)}">${about(holding)}</td>`,
        }
      : ranked.some(({ volatility }) => volatility !== null) &&
          numberColumn("Volatility", ({ volatility }) => volatility, percentage()),
    ...shareColumns(holdings, "Of the risk"),
  );
  const others = `The other ${counted(rest.length, "holding")}, below, take ${percent(sum(rest.map(({ weight }) => weight)))} of the money.`;
  return html`<div class="brief"><h4>${rest.length > 0 ? `${ranked.length} of ` : ""}${counted(holdings.length, "holding")}</h4>
    ${table("largest holdings", ranked, columns)}${rest.length > 0 && note(others)}</div>`;
}

/** The largest holdings, in a few lines under a chart. */
export function holdingsInALine(title: string, holdings: readonly Weighted[], names: Names): Html {
  const ranked = largestFirst(holdings);
  const rest = ranked.splice(MOST_AT_A_GLANCE);
  const equal = new Set(holdings.map(({ weight }) => percent(weight, 2))).size === 1;
  const items = ranked.map(
    ({ ticker, weight }) =>
      html`<li title="${companyOf(names, ticker) ?? ticker}"><b>${ticker}</b>${!equal && ` ${percent(weight)}`}</li>`,
  );
  const tail = holdings.length === 0 ? "cash" : rest.length > 0 && `and ${rest.length} more`;
  return html`<div class="held"><h4>${title}${equal && `, ${percent(holdings[0].weight)} each`}</h4>
    <ul>${items}${tail && html`<li>${tail}</li>`}</ul></div>`;
}

/** The companies that a study last bought, and what each added to its return. Nothing, where no name is known. */
export function companiesTable(holdings: readonly Weighted[], { contributions }: Ledger, names: Names): Html | false {
  const gains = new Map(contributions.map(({ ticker, contribution }) => [ticker, contribution]));
  const columns: Column<Weighted>[] = [
    nameColumn("Ticker", ({ ticker }) => ticker),
    textColumn("Company", ({ ticker }) => companyOf(names, ticker) ?? "–"),
    numberColumn("Target weight", ({ weight }) => weight, percentage()),
    numberColumn("Contribution", ({ ticker }) => gains.get(ticker), percentage()),
  ];
  return (
    holdings.some(({ ticker }) => companyOf(names, ticker)) &&
    html`<h4>The latest holdings</h4>${table("companies", largestFirst(holdings), columns, { sortable: true })}`
  );
}

export function holdingsSection({ holdings, options, source, theta }: AnyPortfolio): Section {
  const links = ({ movesWith }: Holding): string =>
    listed(
      movesWith.map(({ ticker, correlation }) => `${ticker}\u00a0(${fixed(correlation)})`),
      3,
    );
  const columns = present<Column<Holding>>(
    stockColumn(options),
    holdings.some((holding) => "shares" in holding) &&
      numberColumn<OwnHolding>(
        "Shares",
        ({ shares }) => shares,
        (shares) => (typeof shares === "number" ? shareCount(shares) : "–"),
      ),
    ...shareColumns(holdings, "Share of risk"),
    numberColumn("Return", ({ totalReturn }) => totalReturn, percentage()),
    numberColumn("Volatility", ({ volatility }) => volatility, percentage()),
    numberColumn("Score", ({ score }) => score, decimals(3)),
    options.sectors && textColumn("Sector", ({ sector }) => sector ?? "–"),
    theta !== null && textColumn("Moves with", (holding) => links(holding) || "–"),
  );
  return {
    title: "The holdings in detail",
    intro: present(
      "Return is over the whole window, and volatility is a year.",
      source === "pick" && "The stocks were picked on these same prices, so their returns are no forecast.",
      `The score is ${scoreInWords(options)}.`,
    ).join(" "),
    blocks: [table("holdings", holdings, columns, { sortable: true })],
  };
}
