// How soon the app answers a move of θ, against the command that gives the same portfolio, and whether its memory grows.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { median } from "simple-statistics";
import { clearDatabase, commandOf, coplex, printTable, ratio, SP500, seconds, US } from "./support.js";

interface Picked {
  holdings: { ticker: string; weight: number }[];
}

interface Market {
  name: string;
  file: string;
  /** The range through which θ is moved. In all of it, 20 holdings fit. */
  thetas: [low: number, high: number];
  target: number;
}

const MARKETS: Market[] = [
  { name: "S&P 500", file: SP500, thetas: [0.2, 0.5], target: 1 / 5 },
  { name: "US market", file: US, thetas: [0.1, 0.4], target: 1 / 3 },
];

const RULES = { goal: "growth", holdings: 20 };
/** The moves that are also run as commands, and those over which memory is watched. */
const RACED = 7;
const MOVES = 500;
/** Before these, code is still being compiled and the heap is finding its size. */
const SETTLING_MOVES = 50;

/** Spread through the range, and no two alike, so that no answer could be an earlier one's. */
function thetaAt({ thetas: [low, high] }: Market, move: number): number {
  return Number((low + (high - low) * ((move * 0.618_034) % 1)).toFixed(6));
}

/** Long enough for the app to collect its garbage, as it does in any pause. */
const REST_MS = 2000;

/** The resident memory of a process and its children. */
async function megabytesAtRest(pid: number): Promise<number> {
  await setTimeout(REST_MS);
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const own = rows.map((row) => row.trim().split(/ +/).map(Number)).filter((row) => row.slice(0, 2).includes(pid));
  return Math.round(own.reduce((total, [, , kilobytes]) => total + kilobytes, 0) / 1024);
}

async function measureMarket(market: Market): Promise<(string | number)[]> {
  clearDatabase();
  coplex("import", market.file);
  const [program, ...args] = commandOf("app", "--no-open", "--port", "0");
  const server = spawn(program, args, { stdio: ["ignore", "pipe", "ignore"] });
  try {
    const url = new URL(String(await once(server.stdout, "data")).trim());
    let moves = 0;
    const move = async (): Promise<{ theta: number; seconds: number; picked: Picked }> => {
      const theta = thetaAt(market, moves++);
      const began = performance.now();
      const response = await fetch(new URL("/api/pick", url), {
        method: "POST",
        headers: { Authorization: `Bearer ${url.searchParams.get("token")}`, Connection: "close" },
        body: JSON.stringify({ ...RULES, theta, save: false }),
      });
      const picked = await response.json();
      if (!response.ok) throw new Error(picked.error.message);
      return { theta, seconds: (performance.now() - began) / 1000, picked };
    };

    const first = await move();
    const [app, command]: number[][] = [[], []];
    for (let round = 0; round < RACED; round++) {
      const moved = await move();
      const typed = coplex(
        "pick",
        "--goal",
        RULES.goal,
        "--holdings",
        `${RULES.holdings}`,
        "--theta",
        `${moved.theta}`,
        "--json",
      );
      if (JSON.stringify(JSON.parse(typed.stdout).holdings) !== JSON.stringify(moved.picked.holdings)) {
        throw new Error(`At θ = ${moved.theta}, the app and the command picked different portfolios.`);
      }
      app.push(moved.seconds);
      command.push(typed.seconds);
    }

    while (moves < SETTLING_MOVES) await move();
    const before = await megabytesAtRest(server.pid ?? 0);
    for (let watched = 0; watched < MOVES; watched++) await move();
    const after = await megabytesAtRest(server.pid ?? 0);
    return [
      ...[market.name, seconds(first.seconds), seconds(median(app)), seconds(median(command))],
      ...[ratio(median(app), median(command)), market.target.toFixed(2), `${before} MB`, `${after} MB`],
    ];
  } finally {
    server.kill("SIGINT");
    await once(server, "exit");
  }
}

export async function run(): Promise<void> {
  const rows = [];
  for (const market of MARKETS) rows.push(await measureMarket(market));
  printTable(
    ["Market", "First pick", "A move", "The command", "Ratio", "Target", "Memory", `After ${MOVES} moves`],
    rows,
  );
}
