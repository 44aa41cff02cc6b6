import { commandLine, flagsFor } from "../core/option-text.js";
import type { Declarations } from "../core/options.js";
import { PICK_OPTIONS } from "../portfolio/options.js";
import { ORDER_OPTIONS } from "../portfolio/orders.js";
import { AUDIT_OPTIONS } from "../portfolio/own.js";
import { REBALANCE_OPTIONS } from "../portfolio/rebalance/options.js";
import type { AnyPortfolio, OwnPortfolio } from "../portfolio/types.js";
import { LIST_READING_OPTIONS } from "../prices/lists/positions/options.js";
import { type ByKind, byKind } from "../store/kinds.js";
import type { Stored } from "../store/types.js";
import { BACKTEST_OPTIONS, type Backtest } from "../study/backtest/backtest.js";
import { STABILITY_OPTIONS, type Stability } from "../study/stability/stability.js";
import { SWEEP_OPTIONS, type Sweep } from "../study/sweep/sweep.js";
import { WALK_FORWARD_OPTIONS } from "../study/walk-forward/options.js";

/** A command's name and arguments, the options that it declares, and the values to give in place of the recorded. */
interface Invocation {
  words: string[];
  declared: Declarations;
  values: Record<string, unknown>;
}

const INVOCATIONS: ByKind<Invocation, Stored> = {
  portfolio: portfolioInvocation,
  sweep: (sweep: Stored<Sweep>): Invocation => ({
    words: ["sweep"],
    declared: SWEEP_OPTIONS,
    // Out of sample, the cells' lookback counts from the day that was asked for, which need not be a trading day.
    values: sweep.walkForward
      ? { to: sweep.options.to ?? sweep.span.to }
      : { lookback: undefined, from: sweep.window.from },
  }),
  backtest: (backtest: Stored<Backtest>): Invocation => ({
    words: ["backtest", ...[backtest, ...backtest.comparisons].map(({ portfolio }) => portfolio.name)],
    declared: BACKTEST_OPTIONS,
    values: {},
  }),
  "walk-forward": (): Invocation => ({ words: ["walk-forward"], declared: WALK_FORWARD_OPTIONS, values: {} }),
  stability: ({ portfolio }: Stored<Stability>): Invocation => ({
    words: ["stability", portfolio.name],
    declared: STABILITY_OPTIONS,
    values: { dataset: undefined },
  }),
};

function ownInvocation({ name, file, asOf, previous, reading, ordered }: Stored<OwnPortfolio>): Invocation {
  if (ordered) {
    const positions = ordered.positions === undefined ? [] : ["--positions", String(ordered.positions)];
    const words = ["orders", String(previous), ...positions, "--save-as", `${name}-again`];
    return { words, declared: ORDER_OPTIONS, values: { ...ordered, asOf } };
  }
  const follows = previous === undefined ? [] : ["--previous", String(previous)];
  const words = ["add", `${name}-again`, file ?? "holdings.csv", "--as-of", asOf, ...follows];
  return { words, declared: { ...AUDIT_OPTIONS, ...LIST_READING_OPTIONS }, values: { ...reading?.options } };
}

function portfolioInvocation(item: Stored<AnyPortfolio>): Invocation {
  if (item.source === "own") return ownInvocation(item);
  if (item.overridden) {
    // The earlier portfolio supplies the rule, so only what was given is given again, even where it is a default.
    const all: Declarations = REBALANCE_OPTIONS;
    const given = [...item.overridden, "to"].map((name) => [
      name,
      { ...all[name], shorthand: false, spelledOut: true },
    ]);
    return { words: ["rebalance", String(item.previousName)], declared: Object.fromEntries(given), values: {} };
  }
  if (item.fromStudy === undefined) {
    return { words: ["pick"], declared: PICK_OPTIONS, values: { lookback: undefined, from: item.window.from } };
  }
  const words = ["pick", "--from-study", item.fromStudy, "--theta", item.theta, "-k", item.k].map(String);
  return { words, declared: {}, values: { dataset: undefined } };
}

/** A stored result, and the revision that holds its prices if that is not the dataset's current one. */
export type Reproducible = Stored & { earlierRevision?: number };

/** The command that makes a stored result again. Its dates are written out, so newer prices do not change it. */
export function commandFor(item: Reproducible): string {
  const { words, declared, values } = byKind(INVOCATIONS, item);
  const { dataset, ...options }: Record<string, unknown> = {
    dataset: item.dataset,
    ...item.options,
    to: item.span.to,
    ...values,
  };
  const revision = item.earlierRevision === undefined ? [] : ["--revision", String(item.earlierRevision)];
  const source = dataset === undefined ? [] : ["--dataset", item.dataset, ...revision];
  return commandLine([...words, ...source, ...flagsFor(declared, options)]);
}
