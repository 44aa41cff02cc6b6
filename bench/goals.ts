// The goals, walked forward on three markets, beside the rivals' figures in the reference data.
import { readFileSync } from "node:fs";
import { fixed, percent } from "../src/core/text.js";
import { coplex, market, printTable, race, ratio, SP500, seconds, US } from "./support.js";

interface Market {
  title: string;
  file: string;
  imported: string[];
  universe: string[];
}

export const MARKETS: Market[] = [
  {
    title: "S&P 500 members",
    file: "sp500-members-2008-2024",
    imported: [],
    universe: ["--members", market("sp500-members.csv")],
  },
  {
    title: "Japan, 500 most traded",
    file: "japan-2013-2024",
    imported: ["--volume", market("japan-2013-2024-volume.csv.gz")],
    universe: ["--most-traded", "500"],
  },
  {
    title: "US, 1,000 most traded",
    file: "us-all-2014-2024",
    imported: ["--volume", market("us-all-2014-2024-volume.csv.gz")],
    universe: ["--most-traded", "1000"],
  },
];

interface Figures {
  cagr: number;
  volatility: number;
  meanCorrelation: number;
  maxDrawdown: number;
  turnover: number;
}

/** Each goal's rival, and the most volatility and correlation that it may have beside that rival's. */
const TARGETS: Record<string, { rival: string; most: (rival: Figures) => [number, number] }> = {
  calm: { rival: "minimum variance", most: (rival) => [1.05 * rival.volatility, rival.meanCorrelation + 0.02] },
  diversify: { rival: "maximum diversification", most: (rival) => [rival.volatility, rival.meanCorrelation + 0.01] },
  growth: { rival: "top scorers", most: (rival) => [0.7 * rival.volatility, 0.8 * rival.meanCorrelation] },
};

export function rivalOf(file: string, rule: string): Figures {
  const rows = readFileSync(market("../expected/rules.tsv"), "utf8")
    .split("\n")
    .map((line) => line.split("\t"));
  const row = rows.find(([name, each]) => name === file && each === rule);
  if (!row) throw new Error(`rules.tsv has no row for ${rule} on ${file}.`);
  const [cagr, volatility, , maxDrawdown, meanCorrelation, turnover] = row.slice(2).map(Number);
  return { cagr, volatility, meanCorrelation, maxDrawdown, turnover };
}

function cells({ volatility, meanCorrelation, maxDrawdown, turnover, cagr }: Figures): string[] {
  return [percent(volatility), fixed(meanCorrelation, 3), percent(maxDrawdown, 0), percent(turnover, 0), percent(cagr)];
}

export function run(): void {
  const rows: string[][] = [];
  for (const { title, file, imported, universe } of MARKETS) {
    coplex("import", market(`${file}.csv.gz`), "--dataset", file, ...imported);
    for (const [goal, target] of Object.entries(TARGETS)) {
      const own: Figures = JSON.parse(
        coplex("walk-forward", "--goal", goal, ...universe, "--draws", "1", "--json").stdout,
      ).metrics;
      const rival = rivalOf(file, target.rival);
      const [volatility, correlation] = target.most(rival);
      const met = own.volatility <= volatility && own.meanCorrelation <= correlation;
      rows.push([
        title,
        `\`${goal}\``,
        ...cells(own),
        `${percent(volatility)}, ${fixed(correlation, 3)}: ${met ? "met" : "**missed**"}`,
      ]);
      rows.push(["", target.rival, ...cells(rival), ""]);
    }
  }
  printTable(
    ["Market", "Rule", "Volatility", "Correlation", "Worst drawdown", "Turnover a year", "Return a year", "Target"],
    rows,
  );

  const walks = race(
    1,
    () => coplex("walk-forward", "--max-holdings", "20", "--most-traded", "1000"),
    () => coplex("walk-forward", "--max-holdings", "20"),
  );
  coplex("import", SP500, "--dataset", "sp500");
  const picks = Object.entries({ "S&P 500": "sp500", US: /([^/]+)\.csv\.gz$/.exec(US)?.[1] ?? "" }).map(
    ([title, dataset]) => {
      const pick = (flag: string) => () => coplex("pick", "--dataset", dataset, "--lookback", "1y", flag, "20");
      return [
        `${title}: \`--holdings 20\`, against \`--max-holdings 20\``,
        race(5, pick("--holdings"), pick("--max-holdings")),
      ] as const;
    },
  );
  printTable(
    ["Job", "Time", "Peak memory", "The other's time", "Ratio"],
    [...picks, ["US walk-forward: `--most-traded 1000`, against all stocks", walks] as const].map(
      ([job, [own, other]]) => [
        ...[job, seconds(own.seconds), `${Math.round(own.megabytes)} MB`],
        ...[seconds(other.seconds), ratio(own.seconds, other.seconds)],
      ],
    ),
  );
}
