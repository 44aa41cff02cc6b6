// npm run docs writes options.md from the options' declarations.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { COMMANDS, loadCommand } from "../src/cli/commands.js";
import { defaultOf, helpOf, usageOf } from "../src/cli/support/flags.js";
import { asFlag, nameOptions } from "../src/core/option-names.js";
import type { Option } from "../src/core/options.js";

const INTRODUCTION = `# Options

Every flag, with its default. In the [library](library.md) an option is its flag in camel case: \`--max-holdings\` is \`maxHoldings\`, and \`--no-screens\` is \`screens: false\`. Terms are in the [glossary](glossary.md).

This page is written by \`npm run docs\`.`;

const UNGROUPED = "General";

function cellsOf(name: string, option: Option): string[] {
  const choices = Object.entries(option.choices ?? {}).map(
    ([choice, { help }]) => `<br>\`${choice}\`: ${nameOptions(help, asFlag)}`,
  );
  const help = helpOf(option);
  return [
    `\`${usageOf(name, option)}\``,
    `${help[0].toUpperCase()}${help.slice(1)}${choices.join("")}`,
    option.required ? "required" : (defaultOf(option) ?? ""),
  ].map((cell) => cell.replaceAll("|", "\\|"));
}

export async function optionsPage(): Promise<string> {
  /** For each heading, its rows, and for each row the commands that take it. */
  const groups = new Map<string, Map<string, string[]>>();
  for (const command of Object.keys(COMMANDS)) {
    for (const [name, option] of Object.entries((await loadCommand(command)).options ?? {})) {
      if (option.hidden) continue;
      const rows = groups.get(option.group ?? UNGROUPED) ?? new Map<string, string[]>();
      const row = cellsOf(name, option).join(" | ");
      groups.set(option.group ?? UNGROUPED, rows.set(row, [...(rows.get(row) ?? []), command]));
    }
  }
  const sections = [...groups].map(([group, rows]) => {
    const lines = [...rows].map(([row, commands]) => `| ${row} | ${commands.join(", ")} |`).sort();
    return [`## ${group}\n`, "| Flag | Meaning | Default | Commands |", "| --- | --- | --- | --- |", ...lines].join(
      "\n",
    );
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("options.md", import.meta.url), await optionsPage());
}
