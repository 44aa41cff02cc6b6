import { useEffect, useRef, useState } from "preact/hooks";
import type { Progress } from "../../core/tasks.js";
import type { ApiError, Body } from "../protocol.js";
import { type Calling, call, problemOf } from "./api.js";

/**
 * A request this young is let finish before a newer one goes, and an older one is cancelled. Without the wait, a
 * slider that is being dragged would cancel every answer, and nothing would follow it. So where answers are slow, as
 * on a whole market, the wait grows to twice what they take.
 */
const PATIENCE_MS = { least: 250, most: 1500 };

export interface Answer<Value> {
  /** The last good answer, and what was asked to get it. */
  value?: Value;
  asked?: Body;
  /** How long that took. */
  milliseconds: number;
  /** Why the last request had no answer. */
  error?: ApiError;
  /** `value` answers what is wanted now. */
  current: boolean;
  busy: boolean;
  progress?: Progress;
}

interface Wanted {
  key: string;
  route: string;
  body: Body;
}

type Outcome<Value> = Omit<Answer<Value>, "current" | "busy"> & { key?: string };

/** Has one request out at a time, so a late answer cannot overwrite a newer one. */
class Follower<Value> {
  private wanted: Wanted | undefined;
  private out: { key: string; since: number; cancellation: AbortController } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private patience = PATIENCE_MS.least;
  private outcome: Outcome<Value> = { milliseconds: 0 };

  constructor(private readonly show: (outcome: Outcome<Value>) => void) {}

  want(wanted: Wanted | undefined): void {
    this.wanted = wanted;
    clearTimeout(this.timer);
    if (this.out?.key === wanted?.key) return;
    const wait = this.out && wanted ? this.out.since + this.patience - performance.now() : 0;
    if (wait > 0) this.timer = setTimeout(() => this.start(), wait);
    else this.start();
  }

  private update(change: Partial<Outcome<Value>>): void {
    this.outcome = { ...this.outcome, ...change };
    this.show(this.outcome);
  }

  private close(): void {
    const took = this.out && performance.now() - this.out.since;
    if (took !== undefined) this.patience = Math.min(Math.max(2 * took, PATIENCE_MS.least), PATIENCE_MS.most);
    this.out = undefined;
  }

  private start(): void {
    clearTimeout(this.timer);
    this.out?.cancellation.abort();
    this.close();
    if (this.wanted && this.wanted.key !== this.outcome.key) void this.send(this.wanted);
  }

  private async send({ key, route, body }: Wanted): Promise<void> {
    const out = { key, since: performance.now(), cancellation: new AbortController() };
    this.out = out;
    const change = await call<Value>(route, body, {
      signal: out.cancellation.signal,
      onProgress: (progress) => this.out === out && this.update({ progress }),
    }).then(
      (value) => ({ value, asked: body, milliseconds: performance.now() - out.since, error: undefined }),
      (error) => ({ error: problemOf(error) }),
    );
    if (this.out !== out) return;
    this.close();
    this.update({ ...change, key, progress: undefined });
    this.start();
  }
}

/** The answer to `body`, asked again whenever that or `version` changes. Nothing is asked without a body. */
export function useAnswer<Value>(route: string, body: Body | undefined | false, version?: unknown): Answer<Value> {
  const [outcome, setOutcome] = useState<Outcome<Value>>({ milliseconds: 0 });
  const [follower] = useState(() => new Follower(setOutcome));
  const key = body ? JSON.stringify([route, body, version]) : undefined;
  useEffect(() => follower.want(body && key ? { key, route, body } : undefined), [key]);
  useEffect(() => (): void => follower.want(undefined), []);
  const settled = key !== undefined && outcome.key === key;
  return { ...outcome, current: settled && !outcome.error, busy: key !== undefined && !settled };
}

/** No answer for this long is a wait worth showing. */
const OVERDUE_MS = 600;

/** The class that dims `value` once a newer one is overdue. What keeps up with a slider that is dragged stays bright. */
export function useDimming(waiting: boolean, value: unknown): string | undefined {
  const [overdue, setOverdue] = useState(false);
  useEffect(() => {
    setOverdue(false);
    const timer = waiting ? setTimeout(() => setOverdue(true), OVERDUE_MS) : undefined;
    return (): void => clearTimeout(timer);
  }, [waiting, value]);
  return waiting && overdue ? "overdue" : undefined;
}

export interface Action {
  /** Does `work`, unless the last is still going. It gives undefined if that fails. */
  run<Value>(work: (calling: Calling) => Promise<Value>): Promise<Value | undefined>;
  cancel(): void;
  /** Forgets the last error. */
  clear(): void;
  busy: boolean;
  progress?: Progress;
  error?: ApiError;
}

/** For what a button does. */
export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, "busy" | "progress" | "error">>({ busy: false });
  const running = useRef<AbortController | undefined>(undefined);
  async function run<Value>(work: (calling: Calling) => Promise<Value>): Promise<Value | undefined> {
    if (running.current) return undefined;
    running.current = new AbortController();
    const { signal } = running.current;
    setState({ busy: true });
    try {
      const value = await work({ signal, onProgress: (progress) => setState({ busy: true, progress }) });
      setState({ busy: false });
      return value;
    } catch (error) {
      setState({ busy: false, error: signal.aborted ? undefined : problemOf(error) });
      return undefined;
    } finally {
      running.current = undefined;
    }
  }
  return {
    ...state,
    run,
    cancel: (): void => running.current?.abort(),
    clear: (): void => setState((now) => ({ ...now, error: undefined })),
  };
}
