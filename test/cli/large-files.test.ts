import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { weekdays } from "../prices/support.js";
import { workspace } from "../support/cli.js";
import { unstamped } from "../support/markets.js";

// Large enough for a second Node, a thread for the volumes, and a draft of the database.
const [stocks, dates] = [1700, weekdays(3000, "2010-01-04")];

function csvOf(cell) {
  const random = new Random(7);
  const rows = Array.from({ length: 101 }, () => Array.from({ length: stocks }, () => cell(random.next())).join());
  const header = `Date,${Array.from({ length: stocks }, (_, stock) => `S${stock}`)}\n`;
  return header + dates.map((date, t) => `${date},${rows[t % 101]}\n`).join("");
}

it("picks the same from large files however the work is shared, and passes on a refusal", () => {
  const space = workspace();
  space.write(
    "prices.csv.gz",
    gzipSync(
      csvOf((x) => (20 + x).toFixed(1)),
      { level: 0 },
    ),
  );
  space.write(
    "volumes.csv",
    csvOf((x) => 100 + Math.floor(900 * x)),
  );
  const pick = "pick prices.csv.gz --volume volumes.csv --lookback 3m --most-traded 30 --max-holdings 5".split(" ");
  const shared = space.json(...pick, "--db", "shared.db", "--threads", "4");
  const alone = space.runWith({ env: { GLIBC_TUNABLES: "" } }, ...pick, "--db", "alone.db", "--threads", "1", "--json");
  expect([shared.holdings.length, unstamped(shared)]).toEqual([5, unstamped(JSON.parse(alone.stdout))]);
  expect(space.json("show", "1", "--db", "shared.db").holdings).toEqual(shared.holdings);

  const refused = space.run("pick", "prices.csv.gz", "--from", "2100-01-01", "--threads", "2");
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("0 trading days")]);
  expect(readdirSync(space.folder).sort()).toEqual(["alone.db", "prices.csv.gz", "shared.db", "volumes.csv"]);
}, 120_000);
