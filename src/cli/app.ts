import { spawn } from "node:child_process";
import { once } from "node:events";
import { APP_OPTIONS, type AppOptions } from "../app/options.js";
import { settle } from "../core/options.js";
import type { Call, CommandSpec } from "./support/command.js";
import { printChunks, printLabelled } from "./support/print.js";

export const command: CommandSpec<AppOptions, void> = {
  options: APP_OPTIONS,
  examples: ["", "--port 8080 --no-open"],
  long: true,
  async run({ database, options, context }: Call<AppOptions>): Promise<void> {
    const settings = settle(APP_OPTIONS, options);
    const app = await (await import("../app/server.js")).startApp(database, settings);
    try {
      await printChunks([`${app.url}\n`]);
      printLabelled("app", "Open that address in a browser. Ctrl-C stops the app.");
      if (settings.open) openInBrowser(app.ticketUrl);
      if (context.signal && !context.signal.aborted) await once(context.signal, "abort");
    } finally {
      await app.close();
    }
  },
};

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Where there is no browser, the printed address is enough. */
function openInBrowser(url: string): void {
  const [program, ...words] = OPENERS[process.platform] ?? ["xdg-open"];
  const opener = spawn(program, [...words, url], { stdio: "ignore", detached: true });
  opener.on("error", () => {}).unref();
}
