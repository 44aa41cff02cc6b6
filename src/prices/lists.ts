import { readFile } from "node:fs/promises";

export interface ListedHolding {
  ticker: string;
  weight?: number;
}

async function readRows(path: string): Promise<string[][]> {
  const lines = (await readFile(path, "utf8")).split(/\r?\n/).filter(Boolean);
  return lines.map((line) => line.split(/,(?! )/));
}

export async function readSectors(path: string): Promise<Record<string, string>> {
  const [header, ...rows] = await readRows(path);
  const column = header.findIndex((name) => /sector/i.test(name));
  return Object.fromEntries(rows.map((row) => [row[0], row[column]]));
}

export async function readHoldings(path: string): Promise<ListedHolding[]> {
  const rows = (await readRows(path)).filter(([ticker]) => ticker !== "ticker");
  return rows.map(([ticker, weight]) => (weight ? { ticker, weight: Number(weight) } : { ticker }));
}
