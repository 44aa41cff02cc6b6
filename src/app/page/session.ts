// What every view knows: the options of each command, what the database holds, and the jobs that are running.
import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { DatasetSummary, Listing } from "../../store/types.js";
import type { ApiError, Contents, Controls, Job } from "../protocol.js";
import type { Params } from "./address.js";
import { ask, call, problemOf } from "./api.js";

/** How soon the page shows what a command has stored meanwhile, and how often while a job of its own runs. */
const POLL_MS = 2000;
const BUSY_POLL_MS = 400;

interface Known extends Contents {
  controls: Controls;
  jobs: Job[];
  /** It changes when the app comes back after it was away, and what failed meanwhile is then asked again. */
  starts: number;
}

export interface Session extends Known {
  /** Reads the database again now. */
  refresh(): Promise<void>;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}

/** Keeps a session up to date. `error` says why it is not. */
export function useLiveSession(): { session?: Session; error?: ApiError } {
  const [known, setKnown] = useState<Known>();
  const [error, setError] = useState<ApiError>();
  const polling = useRef({
    begun: 0,
    shown: 0,
    timer: 0,
    starts: 0,
    controls: undefined as Controls | undefined,
  }).current;

  async function refresh(): Promise<void> {
    const turn = ++polling.begun;
    let pause = POLL_MS;
    try {
      polling.controls ??= await call<Controls>("view/controls");
      // Jobs come first, so that the result of one that is done is among the contents.
      const jobs = await ask<Job[]>("GET", "jobs");
      const fresh = {
        ...(await call<Contents>("view/contents")),
        controls: polling.controls,
        starts: polling.starts,
        jobs,
      };
      if (turn < polling.shown) return;
      polling.shown = turn;
      setKnown((old) =>
        JSON.stringify({ ...old, controls: 0 }) === JSON.stringify({ ...fresh, controls: 0 }) ? old : fresh,
      );
      setError(undefined);
      if (jobs.some(({ state }) => state === "running")) pause = BUSY_POLL_MS;
    } catch (thrown) {
      const fault = problemOf(thrown);
      if (["offline", "bad-token"].includes(fault.code)) Object.assign(polling, { starts: turn, controls: undefined });
      setError(fault);
    }
    clearTimeout(polling.timer);
    polling.timer = window.setTimeout(poll, pause);
  }
  function poll(): void {
    if (!document.hidden || polling.begun === 0) void refresh();
  }

  useEffect(() => {
    poll();
    document.addEventListener("visibilitychange", poll);
  }, []);
  return { session: known && { ...known, refresh }, error };
}

/** The dataset that `params` name, or else the one imported last. */
export function datasetOf({ datasets }: Session, params: Params): DatasetSummary | undefined {
  return params.dataset === undefined ? datasets[0] : datasets.find(({ name }) => name === params.dataset);
}

/** It changes when prices or lists do, and so when an answer may have. */
export function dataVersion({ datasets, lists }: Session): string {
  return JSON.stringify([datasets, lists]);
}

/** The one stored last comes first. */
export function portfoliosOf({ results }: Session): Listing[] {
  return results.filter(({ kind }) => kind === "portfolio").reverse();
}
