// Runs every notebook afresh, and saves it in place or in the folder that is given.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const notebooks = readdirSync(folder).filter((name) => name.endsWith(".ipynb"));
const { status, error } = spawnSync(
  "jupyter-nbconvert",
  [
    "--to=notebook",
    "--execute",
    "--ExecutePreprocessor.record_timing=False",
    "--ExecutePreprocessor.startup_timeout=180",
    `--output-dir=${resolve(process.argv[2] ?? folder)}`,
    ...notebooks,
  ],
  // Jupyter finds kernels/ through JUPYTER_PATH, so no kernel has to be installed.
  { cwd: folder, stdio: "inherit", env: { ...process.env, JUPYTER_PATH: folder } },
);
if (error) {
  console.error(`Cannot run jupyter-nbconvert: ${error.message}`);
  console.error("Install it: apt install jupyter-nbconvert python3-ipython, or pip install nbconvert ipython.");
}
process.exitCode = status ?? 1;
