import { type Fault, isInputError } from "../core/errors.js";

/** Bad input crosses a thread or a queue as an answer: an error would lose its class, and a retry would not help. */
export type Reply = { output: unknown } | { refusal: Fault };

export async function replyOf(work: () => unknown): Promise<Reply> {
  try {
    return { output: await work() };
  } catch (error) {
    if (isInputError(error)) return { refusal: error.fault };
    throw error;
  }
}

/** What a pool's thread does with each task. */
export default async function runTask({
  module,
  name,
  input,
  lasting,
}: {
  module: string;
  name: string;
  input: unknown;
  lasting: boolean;
}): Promise<Reply> {
  const reply = await replyOf(async () => (await import(module))[name](input));
  if (lasting) (await import("../core/garbage.js")).collectGarbageSoon();
  return reply;
}
