// What passes between the page, the server and its workers. The page bundles this file, so it imports only types.
import type { Option } from "../core/options.js";
import type { Progress } from "../core/tasks.js";
import type { KeptList } from "../store/lists.js";
import type { DatasetSummary, Listing } from "../store/types.js";

export type Body = Record<string, unknown>;

export interface ApiError {
  code: string;
  message: string;
  fix: string | null;
  option: string | null;
  /** The message with each option named as [[maxHoldings]], for a caller that has its own names for them. */
  template: string;
}

/** A caller that accepts this gets a line for each `ApiEvent`, and status 200 whatever the last of them is. */
export const EVENTS_TYPE = "application/x-ndjson";

export type ApiEvent = { progress: Progress } | { result: unknown } | { error: ApiError };

/** As the value of an option that takes a file: an upload, or what a stored result recorded for that option. */
export const UPLOAD_PREFIX = "upload:";
export const RESULT_PREFIX = "result:";

/** An option's declaration, as far as JSON can hold it. */
export type Control = Omit<Option, "check" | "read">;

/** The options of each command. */
export type Controls = Record<string, Record<string, Control>>;

/** All that the database holds, in short. */
export interface Contents {
  database: string;
  datasets: DatasetSummary[];
  results: Listing[];
  lists: KeptList[];
}

/** A command that goes on while the page is elsewhere, or closed. */
export interface Job {
  id: number;
  command: string;
  state: "running" | "done" | "cancelled" | "failed";
  /** The id of what it stores, as soon as it has one. */
  result?: number;
  progress?: Progress;
  error?: ApiError;
}

/** One request, as a worker gets it. */
export interface Assignment {
  /** A command, or "view/" and the name of a view. */
  route: string;
  body: Body;
  /** The answer is the file that the command's `out` would be. */
  download?: boolean;
}

/** `file` is the worker's own, and whoever gets it deletes it. */
export type Answer = { json: string } | { file: string; json?: undefined } | Failure;

export interface Failure {
  status: 400 | 401 | 403 | 404 | 409 | 413 | 500;
  error: ApiError;
}

export type News = { progress: Progress } | { study: number };

/** What all workers of one app share. */
export interface WorkerSetup {
  database: string;
  /** A private folder, which holds `uploads` and each request's own folder. */
  scratch: string;
  /** How many bytes to keep between requests. */
  memory: number;
}

/** Whether an option's declaration says that it takes a file or a folder. */
export function takesFile({ type, placeholder = "" }: Control): boolean {
  return type === "file" || /file|folder|path/i.test(placeholder);
}
