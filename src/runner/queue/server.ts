import { isIP } from "node:net";
import { Redis, type RedisOptions } from "ioredis";
import { InputError, messageOf } from "../../core/errors.js";
import { RUNS, readLeases, within } from "./protocol.js";

/** A Redis server, as its URL gives it. */
export interface Server {
  /** The URL without its user name and password: all of it that may be shown. */
  address: string;
  options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

const DEFAULT_PORT = 6379;
const CONNECT_MS = 5000;

/** The only reader of a queue's URL. ioredis would read it differently: it takes REDISS:// for a plain connection. */
export function parseServer(text: string): Server {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // The path is the database's number, such as "/0".
  if (
    !url ||
    !/^rediss?:$/.test(url.protocol) ||
    !url.hostname ||
    !/^\/?\d*$/.test(url.pathname + url.search + url.hash)
  ) {
    throw new InputError(
      "[[queue]] is not a Redis URL.",
      "Write redis://host:6379, or redis://:password@host:6379/0 with any special characters of the password percent-encoded.",
      "invalid-option",
    );
  }
  // An IPv6 address is in brackets: "[::1]".
  const host = url.hostname.replace(/^\[(.*)\]$/, "$1");
  // As typed, before URL encodes more of it: "ann" and "50%" in "redis://ann:50%@host".
  const [, username = "", password = ""] = /\/\/([^:]*)(?::(.*))?@/s.exec(text) ?? [];
  return {
    address: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || DEFAULT_PORT),
      db: Number(url.pathname.slice(1)),
      username: decoded(username),
      password: decoded(password),
      // TLS allows only a name as the server's name.
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    },
  };
}

/** Text that cannot be percent-encoding, such as "50%", means itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What went wrong, without the arguments that Redis quotes from a command it does not know: they may be the password. */
export function reasonOf(error: unknown): string {
  const reason = messageOf(error) || String((error as NodeJS.ErrnoException).code);
  return reason.replace(/, with args beginning with.*/s, "").replace(/\.$/, "");
}

/** Such as "NOPERM this user has no permissions…" and "ERR The user executing the script can't run this command". */
const FORBIDDEN = /\bNOPERM\b|unknown (Redis )?command|The user executing the script|ACL failure/i;

/** Whether Redis forbids this user something that the queue needs, which no waiting will mend. */
export function isForbidden(error: unknown): boolean {
  return FORBIDDEN.test(messageOf(error));
}

export function cannotUse({ address }: Server, error: unknown): Error {
  const fix = isForbidden(error)
    ? "Let the queue's user run scripts, and read and write its keys, as with the rules: ~coplex:* +@all -@dangerous"
    : "Start redis-server there, or check the address and password in the queue's URL.";
  return new Error(`Cannot use Redis at ${address}: ${reasonOf(error)}.\n${fix}`);
}

/** Connects, or says why it cannot. Once it has connected, it reconnects for ever, and commands wait for that. */
export async function connectRedis(server: Server): Promise<Redis> {
  let connected = false;
  let fault: unknown;
  const redis = new Redis({
    ...server.options,
    lazyConnect: true,
    // The check runs INFO, which many users may not.
    enableReadyCheck: false,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 100,
    retryStrategy: (attempt): number | null => (connected ? Math.min(100 * attempt, 1000) : null),
  });
  redis.on("error", (error) => {
    fault ??= error;
  });
  try {
    const tried = redis.connect().then(() => Promise.all([readLeases(redis, RUNS), redis.eval("return 1", 0)]));
    if (!(await within(CONNECT_MS, tried))) throw new Error("it does not answer");
    if (fault) throw fault;
  } catch (error) {
    redis.disconnect();
    throw cannotUse(server, fault ?? error);
  }
  connected = true;
  return redis;
}
