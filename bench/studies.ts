// A sweep and a walk-forward on the S&P 500, against the same picks run one by one.
import { sum } from "simple-statistics";
import type { Portfolio, Sweep, WalkForward } from "../dist/index.js";
import { clearDatabase, coplex, market, printTable, ratio, SP500, seconds } from "./support.js";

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
}
