import type { Progress } from "../../core/tasks.js";
import { type ApiError, type ApiEvent, type Body, EVENTS_TYPE } from "../protocol.js";

const TOKEN_KEY = "coplex-token";

/** Moves the token out of the address, so that it is in no bookmark or screenshot, and other tabs can use it. */
export function takeToken(): void {
  const token = new URLSearchParams(location.search).get("token");
  if (token === null) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, "", `/${location.hash}`);
}

export class Refused extends Error {
  constructor(readonly error: ApiError) {
    super(error.message);
  }
}

export function problem(code: string, template: string, option: string | null = null): ApiError {
  return { code, message: template, fix: null, option, template };
}

export function problemOf(thrown: unknown): ApiError {
  if (thrown instanceof Refused) return thrown.error;
  // This is how fetch says that nothing answered.
  if (thrown instanceof TypeError) return problem("offline", "The app did not answer.\nIs coplex app still running?");
  return problem("failed", thrown instanceof Error ? thrown.message : String(thrown));
}

async function request(route: string, init: RequestInit & { headers?: Record<string, string> }): Promise<Response> {
  const headers = { Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY)}`, ...init.headers };
  const response = await fetch(`/api/${route}`, { method: "POST", ...init, headers });
  if (!response.ok) throw new Refused((await response.json()).error);
  return response;
}

/** For the routes that the server answers itself. */
export async function ask<Result>(method: string, route: string, body?: Body): Promise<Result> {
  return (await request(route, { method, body: JSON.stringify(body) })).json();
}

export interface Calling {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Runs a command or a view. Aborting the signal cancels the work. */
export async function call<Result>(
  route: string,
  body: Body = {},
  { signal, onProgress }: Calling = {},
): Promise<Result> {
  const response = await request(route, { body: JSON.stringify(body), headers: { Accept: EVENTS_TYPE }, signal });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let last: ApiEvent | undefined;
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const event of lines.map((line): ApiEvent => JSON.parse(line))) {
      if ("progress" in event) onProgress?.(event.progress);
      last = event;
    }
  }
  if (last && "result" in last) return last.result as Result;
  throw last && "error" in last ? new Refused(last.error) : new TypeError("The answer broke off.");
}

/** Hands the browser a file to save. */
export function saveAs(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Not at once, as the browser may first ask where to put it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function download(route: string, body: Body, name: string): Promise<void> {
  saveAs(name, await (await request(route, { body: JSON.stringify(body) })).blob());
}

/** A file, with its place in the folder that it came in. */
export interface Chosen {
  name: string;
  file: File;
}

/** Of the six connections that a browser allows, this leaves two for the rest of the page. */
const UPLOAD_LANES = 4;

/** Gives the upload's id. */
export async function upload(files: readonly Chosen[], { signal, onProgress }: Calling = {}): Promise<string> {
  const [first, ...waiting] = files;
  let done = 0;
  const send = async ({ name, file }: Chosen, upload?: string): Promise<string> => {
    onProgress?.({ stage: "uploading", done, total: files.length });
    const query = new URLSearchParams({ name, ...(upload && { upload }) });
    const sent = await (await request(`uploads?${query}`, { body: file, signal })).json();
    done++;
    return sent.upload;
  };
  const id = await send(first);
  const lane = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) await send(next, id);
  };
  await Promise.all(Array.from({ length: UPLOAD_LANES }, lane)).finally(() => waiting.splice(0));
  return id;
}

export function discardUpload(id: string): void {
  // The server drops old uploads by itself, so a failure here loses nothing.
  ask("DELETE", `uploads/${id}`).catch(() => {});
}
