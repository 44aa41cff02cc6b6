import { isInputError } from "../../core/errors.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, percent } from "../../core/text.js";
import { type Suggestion, suggestSwaps } from "../../portfolio/rebalance/suggest.js";
import type { AnyPortfolio, Decision, Rebalanced } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { changesInWords, limitInWords, riskBeforeAndAfter, suggestionsInWords } from "../change-words.js";
import { present, type Section } from "../chapter.js";
import { type Html, html } from "../html.js";
import { forReader } from "../reader-words.js";
import {
  type Column,
  decimals,
  folded,
  nameColumn,
  note,
  numberColumn,
  percentage,
  shortColumn,
  table,
  textColumn,
} from "../table.js";
import { stockName } from "./holdings.js";

export function changesFinding({ sold, bought, previousName, before, volatility }: Rebalanced): string {
  const from = previousName === undefined ? "the holdings before" : `"${previousName}"`;
  const risk = `In this window, that takes the volatility from ${percent(before.volatility)} to ${percent(volatility)}.`;
  return `It comes from ${from} by ${counted(sold.length, "sale")} and ${counted(bought.length, "purchase")}. ${risk}`;
}

/** What a rebalance sold, bought and kept, and what that did to the risk. */
export function changesSection(portfolio: Rebalanced): Section {
  const { sold, bought, kept, options } = portfolio;
  type Row = Decision & { action: string };
  const rows = (action: string, decisions: readonly Decision[]): Row[] =>
    decisions.map((each) => ({ ...each, action }));
  const weight = (value: number | null | undefined): string => (value ? percent(value) : "–");
  const list = (name: string, some: Row[]): Html =>
    table(
      name,
      some,
      [
        nameColumn("Change", ({ action, ticker }) => html`${action} ${stockName(options, ticker)}`),
        numberColumn("Before", ({ weightBefore }) => weightBefore, weight),
        numberColumn("After", ({ weightAfter }) => weightAfter, weight),
        textColumn("Why", ({ reason }) => forReader(reason[0].toUpperCase() + reason.slice(1))),
      ],
      { explained: true },
    );
  const risk = table("risk before and after", riskBeforeAndAfter(portfolio), [
    nameColumn("In this window", ([name]) => name),
    ...["Before", "After"].map(
      (label, side): Column<string[]> => ({ label, numeric: true, cell: (row) => html`<td>${row[side + 1]}</td>` }),
    ),
  ]);
  const limit = limitInWords(portfolio);
  return {
    title: "What changes",
    intro: changesInWords(portfolio),
    blocks: present(
      sold.length + bought.length > 0 && list("changes", [...rows("Sell", sold), ...rows("Buy", bought)]),
      html`<div class="runs">${risk}</div>`,
      limit !== undefined && note(limit),
      kept.length > 0 && folded("Show the stocks that are kept", list("kept", rows("Keep", kept))),
    ),
  };
}

/** Enough to show a pattern, such as one holding that every swap sells. */
const SUGGESTIONS = 5;

/** By the code of a notice, what to say of the stocks that it names. */
const CAUTIONS = {
  pinned: "No longer moving, as under a takeover bid",
  "fluke-hedge": "So volatile that the gain may be chance",
};

/** The swaps that would lower the volatility most. Nothing if the holdings' prices are too few, or gone. */
export async function suggestionsSection(
  portfolio: AnyPortfolio,
  prices: PriceTable,
  context: RunContext,
): Promise<Section | undefined> {
  const found = await suggestSwaps(prices, portfolio, { top: SUGGESTIONS }, context).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
  });
  if (!found || found.suggestions.length === 0) return undefined;
  const flagged = (code: string): string[] => found.notices.flatMap((each) => (each.code === code ? each.tickers : []));
  const cautions = Object.entries(CAUTIONS).flatMap(([code, text]) =>
    flagged(code).length > 0 ? `${text}: ${flagged(code).join(", ")}.` : [],
  );
  const columns: Column<Suggestion>[] = [
    nameColumn("Buy", ({ buy }) => stockName(portfolio.options, buy)),
    shortColumn("Sell", ({ sell }) => sell ?? "–"),
    numberColumn("Volatility after", ({ volatility }) => volatility, percentage(2)),
    numberColumn("Correlation after", ({ meanCorrelation }) => meanCorrelation, decimals(3)),
    numberColumn("Weight", ({ weight }) => weight, percentage()),
    numberColumn("Its return", ({ buyReturn }) => buyReturn, percentage()),
  ];
  return {
    title: "Suggestions",
    intro: suggestionsInWords(found),
    blocks: [
      table("suggestions", found.suggestions, columns, { stacked: true }),
      note(
        ["They are judged by risk alone, on the prices of this window, and are no forecast.", ...cautions].join(" "),
      ),
    ],
  };
}
