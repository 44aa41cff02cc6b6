// A sweep and a walk-forward on the S&P 500, against the same picks run one by one; and what the rivals cost and give.
import { sum } from "simple-statistics";
import type { Portfolio, Sweep, WalkForward } from "../dist/index.js";
import { fixed, percent } from "../src/core/text.js";
import { MARKETS, rivalOf } from "./goals.js";
import { clearDatabase, coplex, market, printTable, race, ratio, SP500, seconds } from "./support.js";

function timed<Result>(line: string, ...more: string[]): { result: Result; seconds: number } {
  const measured = coplex(...line.split(" "), ...more, "--json");
  return { result: JSON.parse(measured.stdout), seconds: measured.seconds };
}

export async function run(): Promise<void> {
  clearDatabase();
  coplex("import", SP500);
  const window = "--from 2022-01-01 --to 2024-12-31";
  const sweep = timed<Sweep>(`sweep ${window} --theta 0.1:0.5:0.05 -k 1,2,3`);
  const cells = sweep.result.cells.map(({ theta, k, objective }) => {
    const pick = timed<Portfolio>(`pick ${window} --theta ${theta} -k ${k}`);
    return { seconds: pick.seconds, worse: objective < pick.result.objective };
  });
  const rule = "--lookback 1y --max-holdings 20";
  const walk = timed<WalkForward>(`walk-forward ${rule} --every quarterly --benchmark`, market("SPY.csv"));
  const dates = walk.result.rebalances.map(({ date, objective }) => {
    const pick = timed<Portfolio>(`pick ${rule} --to ${date}`);
    return { seconds: pick.seconds, worse: objective < pick.result.objective };
  });

  printTable(
    ["Study", "Time", "Picks", "One by one", "Study ÷ picks", "Worse than its pick"],
    (
      [
        ["sweep, 9 × 3", sweep, cells],
        ["walk-forward with baselines", walk, dates],
      ] as const
    ).map(([name, study, picks]) => {
      const total = sum(picks.map((pick) => pick.seconds));
      return [
        name,
        seconds(study.seconds),
        picks.length,
        seconds(total),
        ratio(study.seconds, total),
        picks.filter(({ worse }) => worse).length,
      ];
    }),
  );
  timePeers();
  checkPeers();
}

function timePeers(): void {
  const rows = ["--max-holdings 20", "--goal calm"].map((rule) => {
    const walk =
      (...more: string[]) =>
      () =>
        coplex("walk-forward", ...rule.split(" "), ...more);
    const [both, alone] = race(3, walk("--peers"), walk());
    return [`\`${rule}\``, seconds(both.seconds), seconds(alone.seconds), ratio(both.seconds, alone.seconds)];
  });
  printTable(["Walk-forward", "With `--peers`", "Without", "Ratio"], rows);
}

function checkPeers(): void {
  const rows = MARKETS.flatMap(({ title, file, imported, universe }) => {
    coplex("import", market(`${file}.csv.gz`), "--dataset", file, ...imported);
    const { baselines } = timed<WalkForward>(
      "walk-forward --max-holdings 20 --skip-pinned --peers",
      ...universe,
    ).result;
    const rivals = {
      "minimum variance": baselines.minVariance,
      "maximum diversification": baselines.maxDiversification,
    };
    return Object.entries(rivals).map(([rival, own]) => {
      const { volatility, meanCorrelation } = rivalOf(file, rival);
      return [
        ...[title, rival, percent(own?.metrics.volatility, 2), percent(volatility)],
        ...[fixed(own?.metrics.meanCorrelation, 4), fixed(meanCorrelation, 3)],
      ];
    });
  });
  printTable(["Market", "Rival", "Volatility", "numpy's", "Correlation", "numpy's"], rows);
}
