import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const program = join(root, "dist/cli/main.js");

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder, removed after the test file, in which to run the built command line, or another copy. */
export function workspace(main = program) {
  const folder = mkdtempSync(join(tmpdir(), "coplex-"));
  folders.push(folder);
  // So wide that no sentence is wrapped, and a test can look for it whole.
  const { COPLEX_DB: _, ...env } = { ...process.env, COLUMNS: "2000" };
  const runWith = (options, ...args) =>
    spawnSync(process.execPath, [main, ...args], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      ...options,
      env: { ...env, ...options.env },
    });
  const space = {
    folder,
    path: (name) => join(folder, name),
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    runWith,
    run: (...args) => runWith({}, ...args),
    json(...args) {
      const { status, stdout, stderr } = runWith({}, ...args, "--json");
      if (status !== 0) throw new Error(`coplex ${args.join(" ")} exited ${status}: ${stderr}`);
      return JSON.parse(stdout);
    },
    /** Starts a command without waiting; `ended` gives its status and output. */
    start: (...args) => space.startWith({}, ...args),
    startWith(variables, ...args) {
      const child = spawn(process.execPath, [main, ...args], { cwd: folder, env: { ...env, ...variables } });
      const output = { stdout: "", stderr: "" };
      for (const stream of ["stdout", "stderr"]) {
        child[stream].on("data", (chunk) => {
          output[stream] += chunk;
        });
      }
      const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
      return { child, output, ended };
    },
  };
  return space;
}
