import { isInputError, messageOf, templateOf } from "../core/errors.js";
import type { Failure } from "./protocol.js";

/** A failure that no operation gave. */
export function failure(status: Failure["status"], code: string, cause: string, fix?: string): Failure {
  const message = fix ? `${cause}\n${fix}` : cause;
  return { status, error: { code, message, fix: fix ?? null, option: null, template: message } };
}

export const CANCELLED: Failure = failure(409, "cancelled", "The request was cancelled.");

export function failureOf(error: unknown): Failure {
  if (!isInputError(error)) return failure(500, "failed", messageOf(error));
  const { code, message, fix = null, option = null, fault } = error;
  return { status: 400, error: { code, message, fix, option, template: templateOf(fault) } };
}
