import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root, workspace } from "./support/cli.js";
import { describeNeeding } from "./support/reference.js";

const saved = join(root, "notebooks");
const names = readdirSync(saved).filter((name) => name.endsWith(".ipynb"));

/** What each code cell gave: "stdout", "stderr", "error", or the type of a picture. */
const outputsOf = (path) =>
  JSON.parse(readFileSync(path, "utf8"))
    .cells.filter((cell) => cell.cell_type === "code")
    .map(({ outputs }) => [
      ...new Set(outputs.flatMap(({ name, data, output_type }) => name ?? (data ? Object.keys(data) : output_type))),
    ]);

it.each(names)("%s is saved with its text and charts, and no machine's paths", (name) => {
  expect(new Set(outputsOf(join(saved, name)).flat())).toEqual(new Set(["stdout", "image/svg+xml"]));
  expect(readFileSync(join(saved, name), "utf8")).not.toMatch(/\/(tmp|home|root|Users|work)\/|node_modules/);
});

describeNeeding(
  "jupyter-nbconvert",
  spawnSync("jupyter-nbconvert", ["--version"]).status === 0,
  "the notebooks",
  () => {
    it("run afresh, with no kernel installed", () => {
      const { folder } = workspace();
      const { status, stderr } = spawnSync(process.execPath, ["--import=tsx", "notebooks/run.ts", folder], {
        cwd: root,
        encoding: "utf8",
      });
      expect(status, stderr).toBe(0);
      for (const name of names) expect(outputsOf(join(folder, name))).toEqual(outputsOf(join(saved, name)));
    });
  },
);
