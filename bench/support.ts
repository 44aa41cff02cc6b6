import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "simple-statistics";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const market = (name: string): string => resolve(process.env.COPLEX_REFERENCE_DATA ?? "", "markets", name);
export const SP500 = market("sp500-2010-2025.csv.gz");
export const US = market("us-all-2014-2024.csv.gz");

const folder = mkdtempSync(join(tmpdir(), "coplex-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
export const scratch = (name: string): string => join(folder, name);

export interface Measured {
  seconds: number;
  megabytes: number;
  stdout: string;
}

// Extra certificates slow the start of every Node process, which would flatter a ratio to an empty one.
const { NODE_EXTRA_CA_CERTS: _certificates, ...plainEnv } = process.env;

/** Runs a whole process under GNU time, for its wall time and peak memory. */
export function measure(command: string[], env: NodeJS.ProcessEnv = plainEnv): Measured {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync(
    "/usr/bin/time",
    ["-f", "%M", "-o", scratch("peak"), ...command],
    {
      env,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    },
  );
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds, megabytes: Number(readFileSync(scratch("peak"), "utf8")) / 1024, stdout };
}

export function commandOf(...args: string[]): string[] {
  return [process.execPath, here("../dist/cli/main.js"), "--db", scratch("bench.db"), ...args];
}

export function coplex(...args: string[]): Measured {
  return measure(commandOf(...args));
}

export function clearDatabase(): void {
  rmSync(scratch("bench.db"), { force: true });
}

/** Debian's Python, or COPLEX_PYTHON, with OpenBLAS left to choose its own fastest kernel. */
export function pandas(...args: string[]): Measured {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  return measure([process.env.COPLEX_PYTHON ?? "/usr/bin/python3", here("peers/pandas_peer.py"), ...args], env);
}

/** Runs the contestants in turn, `rounds` times over, and gives each one's median time and highest memory. */
export function race(rounds: number, ...contestants: (() => Measured)[]): Measured[] {
  const runs = Array.from({ length: rounds }, () => contestants.map((contestant) => contestant()));
  return contestants.map((_, index) => ({
    seconds: median(runs.map((round) => round[index].seconds)),
    megabytes: Math.max(...runs.map((round) => round[index].megabytes)),
    stdout: runs[0][index].stdout,
  }));
}

export function printTable(header: string[], rows: (string | number)[][]): void {
  console.log(`${[header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}\n`);
}

export const seconds = (value: number): string => `${value.toFixed(value < 0.2 ? 3 : 2)} s`;
export const ratio = (a: number, b: number): string => (a / b).toPrecision(2);
