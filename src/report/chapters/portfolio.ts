import { noticesOf } from "../../core/notices.js";
import { asFlag, nameOptions } from "../../core/option-names.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, fixed, grouped, percent, together } from "../../core/text.js";
import { countExclusions } from "../../market/exclusions.js";
import { GOALS } from "../../portfolio/goals.js";
import type { AnyPortfolio, Holding, OwnPortfolio, Portfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { isRebalanced } from "../change-words.js";
import { type Background, type Chapter, type KeyFigure, present, type Section } from "../chapter.js";
import type { MarketRisk } from "../market-risk.js";
import { forReader } from "../reader-words.js";
import { correlationInWords, limitsInWords, universeInWords } from "../rules.js";
import { folded, nameColumn, paragraphs, table, textColumn } from "../table.js";
import { changesFinding, changesSection, suggestionsSection } from "./changes.js";
import { holdingsAtAGlance, holdingsSection, largestFirst } from "./holdings.js";
import { describeMarket } from "./market.js";
import { backtestAtAGlance } from "./performance.js";
import { riskSection } from "./shares.js";

export async function portfolioChapter(
  stored: AnyPortfolio,
  prices: PriceTable,
  context: RunContext,
  { test }: Background = {},
): Promise<Chapter> {
  const { portfolio, risk, comparison, riskReturn, sections, notices } = await describeMarket(stored, prices, context, {
    riskReturnApart: !test,
  });
  const { window, asOf } = portfolio;
  const tested = test && backtestAtAGlance(test.backtest, test.portfolioId);
  return {
    period: window ? `${window.from} to ${window.to}` : `as of ${asOf}`,
    marks: [],
    findings: present(
      present(answer(portfolio, risk), tested?.finding).join(" "),
      isRebalanced(portfolio) && changesFinding(portfolio),
      portfolio.source === "own" && valueFinding(portfolio),
      correlationFinding(portfolio, comparison),
      concentrationFinding(portfolio),
      ruleFinding(portfolio),
    ),
    figures: tested?.figures ?? keyFigures(portfolio, risk),
    figuresNote: tested?.figuresNote ?? figuresNote(portfolio, risk),
    sideBySide: true,
    glance: present<Section["blocks"][number]>(tested?.chart ?? riskReturn, holdingsAtAGlance(portfolio)),
    notices: [...noticesOf(portfolio), ...notices],
    sections: present(
      isRebalanced(portfolio) && changesSection(portfolio),
      holdingsSection(portfolio),
      riskSection(portfolio),
      await suggestionsSection(portfolio, prices, context),
      ...sections,
      methodSection(portfolio),
      exclusionsSection(portfolio),
    ),
  };
}

const MOST_NAMED = 3;

function answer({ source, holdings, universe, volatility, asOf }: AnyPortfolio, risk?: MarketRisk): string {
  const first = largestFirst<Holding<unknown>>(holdings)
    .slice(0, MOST_NAMED)
    .map(({ ticker }) => ticker);
  const names = `${holdings.length > MOST_NAMED ? ", among them" : ":"} ${together(first)}`;
  const held =
    source === "pick"
      ? `This portfolio holds ${grouped(holdings.length)} of ${counted(universe.stocks, "eligible stock")}${names}.`
      : `On ${asOf}, this portfolio held ${counted(holdings.length, "stock")}${names}.`;
  if (volatility === null) return `${held} There are too few earlier prices to judge its risk.`;
  const against = risk ? `, against ${percent(risk.market.volatility)} for the market` : "";
  return `${held} In the window, its volatility was ${percent(volatility)} a year${against}.`;
}

function valueFinding({ holdings, cash }: OwnPortfolio): string | false {
  const value = holdings.reduce((total, holding) => total + (holding.value ?? Number.NaN), 0);
  const beside = cash ? `, beside ${grouped(cash)} in cash, which is no part of the weights or the risk` : "";
  return value > 0 && `The stocks were worth ${grouped(value)}${beside}.`;
}

function correlationFinding({ meanCorrelation, universe }: AnyPortfolio, comparison?: string): string | false {
  if (!universe || meanCorrelation === null) return false;
  const against = present(comparison, `${fixed(universe.meanCorrelation)} for all eligible stocks`).join(" and ");
  return `The holdings' mean correlation is ${fixed(meanCorrelation)}, against ${against}.`;
}

function concentrationFinding({ holdings, diversificationRatio }: AnyPortfolio): string | false {
  const [top] = holdings.toSorted((a, b) => (b.riskShare ?? 0) - (a.riskShare ?? 0));
  if (holdings.length < 2 || !top.riskShare || !diversificationRatio) return false;
  return `Alone, the average holding is ${fixed(diversificationRatio, 1)} times as volatile as the portfolio (the diversification ratio). ${top.ticker} carries the most risk: ${percent(top.riskShare)} of it, for ${percent(top.weight)} of the money.`;
}

function ruleFinding({ holdings, theta, k }: AnyPortfolio): string | false {
  if (theta === null || holdings.length < 2) return false;
  const others = k === 1 ? "any other" : `more than ${counted(k - 1, "other")}`;
  const crowded = holdings.filter(({ movesWith }) => movesWith.length >= k).length;
  const who = crowded === 0 ? "No holding moves" : `${counted(crowded, "holding")} ${crowded > 1 ? "move" : "moves"}`;
  return `${who} with ${others}. Two stocks move together when their returns correlate above θ = ${fixed(theta, 3)}.`;
}

function keyFigures(portfolio: AnyPortfolio, risk?: MarketRisk): KeyFigure[] {
  const { universe, meanCorrelation, volatility } = portfolio;
  if (!universe) return [];
  const market = (value: string): string => `market: ${value}`;
  return present<KeyFigure>(
    { label: "Volatility a year", value: percent(volatility), note: risk && market(percent(risk.market.volatility)) },
    risk && {
      label: "Worst drawdown",
      value: percent(risk.portfolio.maxDrawdown),
      note: market(percent(risk.market.maxDrawdown)),
    },
    risk && { label: "Beta", value: fixed(risk.beta), note: market(fixed(1)) },
    { label: "Mean correlation", value: fixed(meanCorrelation), note: market(fixed(universe.meanCorrelation)) },
  );
}

function figuresNote({ source, universe, window }: AnyPortfolio, risk?: MarketRisk): string | undefined {
  if (!universe || !window) return undefined;
  const when =
    source === "pick"
      ? "On the prices that it was picked from, which flatter it"
      : "As if these weights had been held throughout the window";
  return `${when}. The market is all ${counted(universe.stocks, "eligible stock")}${risk ? " in equal weights" : ""}.`;
}

function searchInWords({ objective, upperBound, optimal, iterations, options }: Portfolio): string {
  const bound = optimal
    ? "which is proven to be the most that these rules allow"
    : `the most that the search found; no portfolio under these rules exceeds ${fixed(upperBound, 3)}`;
  return `The search looks for the stocks whose scores add up to the most. These add up to ${fixed(objective, 3)}, ${bound}. It made ${counted(iterations, "iteration")} of the ${options.algorithm} algorithm, with seed ${options.seed}.`;
}

function methodSection(portfolio: AnyPortfolio): Section | false {
  const { source, options, k, theta } = portfolio;
  if (theta === null) return false;
  const rules = present(
    `k = ${k}`,
    `θ = ${fixed(theta, 3)}`,
    correlationInWords(options),
    source === "pick" && `${options.allocation} allocation`,
    ...limitsInWords(options),
    ...universeInWords(options),
  );
  const texts = present(
    options.goal && `Goal: ${options.goal}, for ${GOALS[options.goal].help}.`,
    `Rules: ${rules.join(", ")}.`,
    portfolio.source === "pick"
      ? searchInWords(portfolio)
      : `The holdings' scores add up to ${fixed(portfolio.objective, 3)}.`,
  );
  return {
    title: source === "pick" ? "How it was picked" : "How it was judged",
    blocks: [paragraphs(...texts)],
  };
}

function exclusionsSection({ excluded }: AnyPortfolio): Section | false {
  const list = table(
    "excluded",
    excluded,
    [nameColumn("Ticker", ({ ticker }) => ticker), textColumn("Reason", ({ reason }) => forReader(reason))],
    { sortable: true },
  );
  return (
    excluded.length > 0 && {
      title: "Left out from the start",
      intro: forReader(nameOptions(`${countExclusions(excluded).join("; ")}.`, asFlag)),
      blocks: [excluded.length > 8 ? folded("Show each, with its reason", list) : list],
    }
  );
}
