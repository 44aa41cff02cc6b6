import { noticesOf } from "../../core/notices.js";
import { asFlag, nameOptions } from "../../core/option-names.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, fixed, grouped, listed, percent } from "../../core/text.js";
import { countExclusions } from "../../market/exclusions.js";
import { GOALS } from "../../portfolio/goals.js";
import type { AnyPortfolio, Portfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { type Chapter, type KeyFigure, present, type Section } from "../chapter.js";
import { correlationInWords, limitsInWords, scoreInWords, universeInWords } from "../rules.js";
import { type Column, decimals, folded, nameColumn, numberColumn, percentage, table, textColumn } from "../table.js";
import { describeMarket } from "./market.js";

export async function portfolioChapter(
  portfolio: AnyPortfolio,
  prices: PriceTable,
  context: RunContext,
): Promise<Chapter> {
  const { window, asOf } = portfolio;
  const market = await describeMarket(portfolio, prices, context);
  return {
    period: window ? `${window.from} to ${window.to}` : `as of ${asOf}`,
    marks: [],
    findings: present(
      ruleFinding(portfolio),
      riskFinding(portfolio, market.comparison),
      portfolio.source === "pick" && searchFinding(portfolio),
    ),
    figures: keyFigures(portfolio),
    notices: [...noticesOf(portfolio), ...market.notices],
    sections: present(holdingsSection(portfolio), ...market.sections, exclusionsSection(portfolio)),
  };
}

function ruleFinding({ source, holdings, universe, theta, k, asOf }: AnyPortfolio): string {
  const count = counted(holdings.length, source === "own" ? "holding" : "stock");
  if (!universe || theta === null)
    return `This portfolio of ${count} was given as of ${asOf}, with too few earlier prices to judge it.`;
  const others = k === 1 ? "any other" : `more than ${counted(k - 1, "other")}`;
  const meaning = `Two stocks move together when their returns correlate above θ = ${fixed(theta, 3)}.`;
  if (source === "pick") {
    const rule = holdings.length > 1 ? `, none of which moves with ${others}` : "";
    return `From ${counted(universe.stocks, "eligible stock")}, coplex picked ${grouped(holdings.length)}${rule}. ${meaning}`;
  }
  const crowded = holdings.filter(({ movesWith }) => movesWith.length >= k).length;
  return `Of the ${count} given as of ${asOf}, ${crowded || "none"} ${crowded > 1 ? "move" : "moves"} with ${others}. ${meaning}`;
}

function riskFinding({ meanCorrelation, volatility, universe }: AnyPortfolio, comparison?: string): string | false {
  if (!universe || volatility === null) return false;
  const risk = `volatility in the window was ${percent(volatility)} a year.`;
  if (meanCorrelation === null) return `The portfolio's ${risk}`;
  const against = present(comparison, `${fixed(universe.meanCorrelation)} for all eligible stocks`).join(" and ");
  return `The holdings' mean correlation is ${fixed(meanCorrelation)}, against ${against}. Together, their ${risk}`;
}

function searchFinding({ objective, upperBound, optimal }: Portfolio): string {
  const bound = optimal
    ? "which is proven to be the most that these rules allow"
    : `the most that the search found; no portfolio under these rules exceeds ${fixed(upperBound, 3)}`;
  return `The scores add up to ${fixed(objective, 3)}, ${bound}.`;
}

function keyFigures(portfolio: AnyPortfolio): KeyFigure[] {
  const { holdings, universe, meanCorrelation, maxCorrelation, volatility, objective, options } = portfolio;
  if (!universe) return [];
  return [
    { label: "Holdings", value: grouped(holdings.length), note: `${counted(universe.stocks, "stock")} eligible` },
    { label: "Mean correlation", value: fixed(meanCorrelation), note: `highest ${fixed(maxCorrelation)}` },
    { label: "Volatility a year", value: percent(volatility), note: "in the window" },
    { label: "Objective", value: fixed(objective, 3), note: `sum of ${options.score} scores` },
  ];
}

function holdingsSection({ holdings, options, source, k, theta }: AnyPortfolio): Section {
  type Holding = AnyPortfolio["holdings"][number];
  const links = ({ movesWith }: Holding): string =>
    listed(
      movesWith.map(({ ticker, correlation }) => `${ticker}\u00a0(${fixed(correlation)})`),
      3,
    );
  const columns = present<Column<Holding>>(
    nameColumn("Ticker", ({ ticker }) => ticker),
    numberColumn("Weight", ({ weight }) => weight, percentage(holdings.length > 100 ? 2 : 1)),
    numberColumn("Score", ({ score }) => score, decimals(3)),
    numberColumn("Return", ({ totalReturn }) => totalReturn, percentage()),
    numberColumn("Volatility", ({ volatility }) => volatility, percentage()),
    options.sectors && textColumn("Sector", ({ sector }) => sector ?? "–"),
    theta !== null && textColumn("Moves with", (holding) => links(holding) || "–"),
  );
  const rules = present(
    `k = ${k}`,
    correlationInWords(options),
    source === "pick" && `${options.allocation} allocation`,
    ...limitsInWords(options),
    ...universeInWords(options),
  );
  const hindsight =
    source === "pick" ? " The stocks were picked on these same prices, so their returns are no forecast." : "";
  return {
    title: "Holdings",
    intro: `${options.goal ? `Goal: ${options.goal}, for ${GOALS[options.goal].help}. ` : ""}Rules: ${rules.join(", ")}. The score is ${scoreInWords(options)}. Return is over the whole window, and volatility is a year.${hindsight}`,
    blocks: [table("holdings", holdings, columns, { sortable: true })],
  };
}

function exclusionsSection({ excluded }: AnyPortfolio): Section | false {
  const list = table(
    "excluded",
    excluded,
    [nameColumn("Ticker", ({ ticker }) => ticker), textColumn("Reason", ({ reason }) => reason)],
    { sortable: true },
  );
  return (
    excluded.length > 0 && {
      title: "Left out from the start",
      intro: nameOptions(`${countExclusions(excluded).join("; ")}.`, asFlag),
      blocks: [excluded.length > 8 ? folded("Show each, with its reason", list) : list],
    }
  );
}
