import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, it } from "vitest";
import { program, root, workspace } from "../support/cli.js";
import { randomMarket, unstamped, wideCsv } from "../support/markets.js";
import { describeNeeding } from "../support/reference.js";

const space = workspace();
const limited = (gigabytes, ...args) => [
  "sh",
  ["-c", `ulimit -v ${gigabytes << 20} && exec "$@"`, "sh", process.execPath, ...args],
  { cwd: space.folder, encoding: "utf8" },
];

describeNeeding("Linux", process.platform === "linux", "under ulimit -v", () => {
  it.each([16, 4])("the command line gives the same study in %i GB, on threads and with HiGHS", (gigabytes) => {
    space.json("import", space.write("prices.csv", wideCsv(randomMarket())));
    const walk = "walk-forward --lookback 3m --every monthly --exact --allocation min-variance --threads 32".split(" ");
    const { status, stdout, stderr } = spawnSync(...limited(gigabytes, program, ...walk, "--json"));
    expect(status, stderr).toBe(0);
    expect(unstamped(JSON.parse(stdout))).toEqual(unstamped(space.json(...walk.slice(0, -2))));
  });

  it("the exit status, the input and SIGTERM are passed on", async () => {
    expect(spawnSync(...limited(16, program, "show", "nothing")).status).toBe(2);
    const child = spawn(...limited(16, program, "import", "-"));
    // The pipe holds far less than this, so the write ends only once the import is reading.
    await new Promise((resolve) => child.stdin.write(`Date,AAA\n${"2021-01-14,1.5\n".repeat(200_000)}`, resolve));
    child.kill("SIGTERM");
    const [[message], [status]] = await Promise.all([once(child.stderr, "data"), once(child, "close")]);
    expect([status, String(message)]).toEqual([1, expect.stringContaining("nothing was stored")]);
  });

  it("the library names the flags with which it works", () => {
    const script = space.write(
      "pick.mjs",
      `import * as coplex from ${JSON.stringify(join(root, "dist/index.js"))};
       const { table } = await coplex.readPrices(coplex.SAMPLE.prices);
       await coplex.pickPortfolio(table).then(({ kind }) => console.log(kind), ({ message }) => console.log(message));`,
    );
    const { stdout } = spawnSync(...limited(8, script));
    expect(stdout).toContain("ulimit -v allows this process 8 GB");
    const [, flags] = /with: node (.*)/.exec(stdout);
    expect(spawnSync(...limited(8, ...flags.split(" "), script)).stdout).toBe("portfolio\n");
  });
});
