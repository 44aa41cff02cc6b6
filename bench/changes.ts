// What a limit on changes saves and costs, and how long suggestions take.
import { fixed, percent } from "../src/core/text.js";
import { coplex, market, printTable, race, ratio, seconds, US } from "./support.js";

const LIMITS = [2, 3, 4, 6, 8, 12, 20];

export function run(): void {
  coplex("import", market("sp500-members-2008-2024.csv.gz"), "--dataset", "members");
  const rule = ["--goal", "calm", "--members", market("sp500-members.csv"), "--draws", "1", "--json"];
  const settings = [[], ...LIMITS.map((limit) => ["--max-changes", String(limit)])];
  const walks = [...settings, ["--max-changes", "4", "--inertia", "0"]].map((flags) => ({
    title: flags.slice(1).join(" ") || "No limit",
    ...JSON.parse(coplex("walk-forward", ...rule, ...flags).stdout),
  }));
  const free = walks[0].metrics;
  printTable(
    [
      "`--max-changes`",
      "Turnover a year",
      "Against no limit",
      "Costs a year",
      "Volatility",
      "Against no limit",
      "Correlation",
      "Worst drawdown",
    ],
    walks.map(({ title, metrics, options }) => [
      title,
      percent(metrics.turnover, 0),
      fixed(metrics.turnover / free.turnover),
      // Turnover counts one side, and both pay.
      percent((2 * metrics.turnover * options.costBps) / 10_000, 2),
      percent(metrics.volatility),
      fixed(metrics.volatility / free.volatility),
      fixed(metrics.meanCorrelation, 3),
      percent(metrics.maxDrawdown, 0),
    ]),
  );

  coplex("import", US, "--dataset", "us");
  const picks = [
    ["--goal", "calm"],
    ["--lookback", "1y"],
    ["--lookback", "1y", "--theta", "0.9", "--max-holdings", "100"],
    [],
  ];
  printTable(
    ["The pick, on the whole US market", "`suggest`", "`pick`", "Ratio"],
    picks.map((flags) => {
      const { id } = JSON.parse(coplex("pick", ...flags, "--json").stdout);
      const [own, pick] = race(
        3,
        () => coplex("suggest", String(id)),
        () => coplex("pick", ...flags),
      );
      return [
        flags.length > 0 ? `\`${flags.join(" ")}\`` : "The defaults",
        seconds(own.seconds),
        seconds(pick.seconds),
        ratio(own.seconds, pick.seconds),
      ];
    }),
  );
}
