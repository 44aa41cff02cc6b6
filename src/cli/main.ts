#!/usr/bin/env node
// Loads next to nothing, as the command may have to run in a second Node.
import { askedCommand } from "./commands.js";
import { relaunchIfBetter } from "./support/relaunch.js";

const args = process.argv.slice(2);
const asked = askedCommand(args);
if (!(asked && (await relaunchIfBetter(asked, args)))) await import("./program.js");
