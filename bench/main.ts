// npm run bench runs every benchmark; npm run bench -- speed studies runs those named.
import { availableParallelism, cpus } from "node:os";

const BENCHMARKS: Record<string, string> = {
  thesis: "./solver/thesis.js",
  dimacs: "./solver/dimacs.js",
  market: "./solver/market.js",
  highs: "./solver/highs.js",
  exact: "./solver/exact.js",
  goals: "./goals.js",
  changes: "./changes.js",
  studies: "./studies.js",
  speed: "./speed.js",
  matrices: "./matrices.js",
  app: "./app.js",
  scaling: "./scaling.js",
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
for (const name of names) {
  console.log(`## ${name}\n`);
  if (!process.env.COPLEX_REFERENCE_DATA && name !== "scaling") {
    console.log("Skipped: set COPLEX_REFERENCE_DATA to the folder of reference data.\n");
    continue;
  }
  try {
    await (await import(BENCHMARKS[name])).run();
  } catch (error) {
    console.error(`Failed: ${error instanceof Error ? error.message : error}\n`);
    process.exitCode = 1;
  }
}
