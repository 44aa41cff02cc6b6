import { copyFileSync } from "node:fs";
import { SAMPLE } from "../../src/index.js";

const WINDOW = "--to 2022-12-30 --lookback 1y";
const WALK = "--lookback 1y --every yearly --max-holdings 5 --benchmark index.csv";

/** One run of every command that prints JSON, in an order in which each finds what it needs. */
export const TOUR = [
  "import prices.csv",
  "prices --ticker SYN-TEC0 --from 2024-12-01",
  "check",
  `graph ${WINDOW}`,
  `pick ${WINDOW} --max-holdings 8 --sectors sectors.csv --max-per-sector 2 --exclude SYN-NRG0 --name picked`,
  `pick ${WINDOW} --algorithm grasp --iterations 3`,
  "add own holdings.csv --as-of 2022-12-30",
  "explain picked SYN-TEC1",
  "orders picked --cash 10000",
  `sweep ${WINDOW} --theta 0.3,0.4 -k 1,2 --iterations 3 --name swept`,
  "pick --from-study swept --theta 0.3 -k 2",
  `sweep --walk-forward ${WALK} --density 0.4,0.6 -k 1`,
  "backtest picked own --rebalance quarterly --benchmark index.csv",
  `walk-forward ${WALK} --draws 2`,
  "report picked --out picked.html",
  "list",
  "list --datasets",
  "show picked",
  "export picked",
  "export picked --table holdings",
  "solve triangle.clq -k 1",
  "demo --out demo.html",
  "delete swept",
  "import index.csv --dataset spare",
  "delete --dataset spare",
];

export function stockFolder(folder) {
  for (const name of ["prices", "sectors", "index"]) copyFileSync(SAMPLE[name], folder.path(`${name}.csv`));
  folder.write("holdings.csv", "SYN-TEC0,0.5\nSYN-TEC1,0.3\nSYN-UTL0,0.2\n");
  folder.write("triangle.clq", "p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n");
  return folder;
}

/** Every path to a value, with its type, such as "holdings[].ticker: string". A record by ticker counts as one value. */
export function keyPaths(value, path = "") {
  if (value === null) return [];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keyPaths(item, `${path}[]`)))];
  if (typeof value !== "object" || path.endsWith("sectors")) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keyPaths(item, path ? `${path}.${key}` : key));
}

/** The flags that a help text lists, each marked "=" if it takes a value. */
export function flagsIn(help) {
  return [...help.matchAll(/^ {2}((?:-\w, )?--[\w-]+)( <)?/gm)].flatMap(([, names, value]) =>
    names.split(", ").map((name) => (value ? `${name}=` : name)),
  );
}
