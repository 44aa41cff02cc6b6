// Any page that the browser has open can send requests to 127.0.0.1. These checks keep all but the app's own out.
import { createHash, timingSafeEqual } from "node:crypto";
import type { HttpBindings } from "@hono/node-server";
import type { Context, MiddlewareHandler } from "hono";
import { failure } from "./failures.js";
import type { Failure } from "./protocol.js";

export type Env = { Bindings: HttpBindings };

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  // The first address holds the token.
  "Referrer-Policy": "same-origin",
  "Cache-Control": "no-store",
};

export function refuse(context: Context, { status, error }: Failure): Response {
  return context.json({ error }, status);
}

/** A foreign Host is a name that was made to point here, and a foreign Origin is another site's page. */
export const ownPageOnly: MiddlewareHandler<Env> = async (context, next): Promise<Response | undefined> => {
  for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
  const port = context.env.incoming.socket.localPort;
  const own = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`));
  const { host, origin } = context.req.header();
  const fix = `Use ${own[0].origin}.`;
  if (!own.some((url) => url.host === host?.toLowerCase())) {
    return refuse(context, failure(403, "foreign-host", "The request is addressed to another host.", fix));
  }
  if (origin !== undefined && !own.some((url) => url.origin === origin)) {
    return refuse(context, failure(403, "foreign-origin", "The request comes from another site's page.", fix));
  }
  await next();
  return undefined;
};

/** It takes the same time however much of the secret was right. */
export function isSecret(given: string, secret: string): boolean {
  const [a, b] = [given, secret].map((text) => createHash("sha256").update(text).digest());
  return timingSafeEqual(a, b);
}

const NO_TOKEN = failure(
  401,
  "bad-token",
  "The request does not have this app's token.",
  "Open the address that coplex app printed. A program sends its token as Authorization: Bearer TOKEN.",
);

export function bearerOnly(token: string): MiddlewareHandler<Env> {
  return async (context, next): Promise<Response | undefined> => {
    const [, given = ""] = /^Bearer +(\S+)$/i.exec(context.req.header("Authorization") ?? "") ?? [];
    if (!isSecret(given, token)) return refuse(context, NO_TOKEN);
    await next();
    return undefined;
  };
}
