import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { blameAddressSpace } from "../../core/address-space.js";
import { InputError } from "../../core/errors.js";
import type { Memo } from "../../core/memo.js";
import { omit } from "../../core/plain.js";
import { refuseValue } from "../../core/validate.js";
import type { OperationContext } from "../../operations/support/context.js";
import { copyStore, DraftStore, KeepingStore } from "../../store/keeping-store.js";
import type { Store } from "../../store/store.js";
import { CANCELLED, failure, failureOf } from "../failures.js";
import type { Answer, Assignment, Body, WorkerSetup } from "../protocol.js";
import { OUT, type Route } from "./call.js";
import { COMMANDS } from "./commands.js";
import { RequestFolder } from "./folder.js";
import { VIEWS } from "./views.js";

const ROUTES = new Map([
  ...Object.entries(COMMANDS),
  ...Object.entries(VIEWS).map(([name, route]): [string, Route] => [`view/${name}`, route]),
]);

export interface Surroundings extends Pick<WorkerSetup, "database" | "scratch"> {
  memo?: Memo;
  context: OperationContext;
}

/** Carries out one request in a folder of its own, which is the process's working folder meanwhile. */
export async function answer(assignment: Assignment, surroundings: Surroundings): Promise<Answer> {
  const { scratch, context } = surroundings;
  const route = ROUTES.get(assignment.route);
  if (!route) {
    const fix = `The commands are: ${Object.keys(COMMANDS).join(", ")}.`;
    return failure(404, "no-route", `The app has no command "${assignment.route}".`, fix);
  }
  const own = mkdtempSync(join(scratch, "request-"));
  try {
    mkdirSync(join(own, "work"));
    process.chdir(join(own, "work"));
    const result = await carryOut(route, assignment, surroundings);
    if (!existsSync(OUT)) return { json: JSON.stringify(result ?? {}) };
    const file = join(scratch, randomUUID());
    renameSync(OUT, file);
    return { file };
  } catch (error) {
    return context.signal?.aborted ? CANCELLED : failureOf(blameAddressSpace(error));
  } finally {
    process.chdir(scratch);
    rmSync(own, { recursive: true, force: true });
  }
}

async function carryOut(route: Route, assignment: Assignment, surroundings: Surroundings): Promise<unknown> {
  // JSON has no other way to say that an option is not given.
  const { save = true, ...given }: Body = Object.fromEntries(
    Object.entries(assignment.body).filter(([, value]) => value !== null),
  );
  if (typeof save !== "boolean") refuseValue("[[save]]", save, "It must be true or false.");
  const { options: table = {}, arguments: names = [] } = route;
  if (assignment.download && !("out" in table)) {
    throw new InputError(`${assignment.route} writes no file.`, "Take /file off the route.");
  }
  const store = openFor(route, save && !assignment.route.startsWith("view/live-"), surroundings);
  try {
    const folder = new RequestFolder(join(surroundings.scratch, "uploads"), store);
    const options = { ...folder.admit(table, omit(given, names)), ...(assignment.download && { out: OUT }) };
    return await route.run({ store, folder, given, options: options as never, context: surroundings.context });
  } finally {
    store.close();
  }
}

/** The database is opened for each request, so a command may write to it, or replace it, between any two. */
function openFor({ drafts }: Route, save: boolean, { database, memo, context }: Surroundings): Store {
  if (!save && drafts) return new DraftStore(database, memo, context.signal);
  const store = new KeepingStore(database, memo, context.signal);
  if (save) return store;
  const copy = "../copy.db";
  try {
    copyStore(store, copy);
  } finally {
    store.close();
  }
  return new KeepingStore(copy);
}
