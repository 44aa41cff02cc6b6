// Joins the compiled command line into one file for each command. Node loads modules one by one, and the two hundred
// of a pick took longer than all the rest of a small one. Threads and the library use the modules as they are.
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type PluginBuild } from "esbuild";
import { COMMANDS } from "../dist/cli/commands.js";

const MAIN = "dist/cli/main.js";
const FOLDER = "dist/cli/joined";
/** Most commands use a few of its many functions, so those are joined in too. */
const JOINED_PACKAGE = "simple-statistics";

/** A report holds the source of these functions, which joining would lay out differently. */
const KEPT_APART = resolve("dist/report/page/script.js");

/** Such as: import { Hono } from "hono"; */
const PACKAGE_IMPORT = new RegExp(`^import (.+) from "(?!\\.|node:|${JOINED_PACKAGE})(.+)";$`, "gm");

const addressOf = (path: string): string => relative(FOLDER, path).replaceAll("\\", "/");

/** A module's code, changed so that it behaves in the joined file as it does alone. */
function adapted(path: string, command?: string): string {
  const address = JSON.stringify(addressOf(path));
  return (
    readFileSync(path, "utf8")
      .replace(/import\([^`()]*`\.\/\$\{name\}\.js`\)/, command ? `import("./${command}.js")` : "undefined")
      // A thread finds a task by its module's address and its function's name, which joining may change.
      .replace(/(?<=module: import\.meta\.url,\s+run: )\w+/g, 'Object.defineProperty($&, "name", { value: "$&" })')
      .replaceAll("import.meta.url", `new URL(${address}, import.meta.url).href`)
      // An import would move to the top of the joined file, and load the package whether it is needed or not.
      .replace(
        PACKAGE_IMPORT,
        (_: string, names: string, name: string) => `const ${bindings(names)} = await import("${name}");`,
      )
  );
}

function bindings(names: string): string {
  if (names.startsWith("* as ")) return names.slice("* as ".length);
  return names.startsWith("{") ? names.replaceAll(" as ", ": ") : `{ default: ${names} }`;
}

function join(command: string | undefined): Promise<unknown> {
  const setup = ({ onLoad, onResolve }: PluginBuild): void => {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      path === JOINED_PACKAGE || kind === "entry-point" ? undefined : { external: true },
    );
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === KEPT_APART ? { path: addressOf(KEPT_APART), external: true } : undefined,
    );
    // Without a command, nothing that is loaded late is ever loaded.
    onResolve({ filter: /^\./ }, ({ kind }) =>
      !command && kind === "dynamic-import" ? { external: true } : undefined,
    );
    onLoad({ filter: /\.js$/ }, ({ path }) =>
      path.startsWith(resolve("dist")) ? { contents: adapted(path, command) } : undefined,
    );
  };
  const license = readFileSync(
    new URL("../LICENSE", pathToFileURL(createRequire(import.meta.url).resolve(JOINED_PACKAGE))),
    "utf8",
  );
  return build({
    entryPoints: ["dist/cli/program.js"],
    outfile: `${FOLDER}/${command ?? "help"}.js`,
    bundle: true,
    format: "esm",
    platform: "node",
    minifyWhitespace: true,
    lineLimit: 120,
    footer: { js: `/* May hold parts of ${JOINED_PACKAGE}.\n${license}*/` },
    plugins: [{ name: "adapt", setup }],
  });
}

const main = readFileSync(MAIN, "utf8");
if (!main.includes('import("./program.js")')) throw new Error("The command line is joined already. Run npm run build.");
rmSync(FOLDER, { recursive: true, force: true });
await Promise.all([undefined, ...Object.keys(COMMANDS)].map(join));
await build({
  stdin: {
    contents: main.replace('import("./program.js")', 'import(["./joined/", asked ?? "help", ".js"].join(""))'),
    resolveDir: "dist/cli",
  },
  outfile: MAIN,
  bundle: true,
  format: "esm",
  platform: "node",
  plugins: [
    { name: "adapt", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, ({ path }) => ({ contents: adapted(path) })) },
  ],
});
