// Messages are written for someone who can type a command. The reader of a report cannot.

/** What to call the options that messages name most. Any other is "the “such and such” setting". */
const SETTINGS: Record<string, string> = {
  exclude: "the list of stocks never to hold",
  include: "the list of stocks always to hold",
  members: "the list of members",
  scores: "the list of scores",
  "max-changes": "the limit on changes",
  "max-correlation": "the ceiling on correlation",
  "max-holdings": "the limit on holdings",
  "max-per-sector": "the limit for a sector",
  "max-volatility": "the limit on volatility",
  "max-weight": "the maximum weight",
  "min-price": "the minimum price",
  "min-traded": "the minimum traded value",
  "min-weight": "the minimum weight",
  "most-traded": "the most traded",
};

/** Such as "--max-weight", or "--max-weight 0.05". */
const FLAG = /(?<![^\s(])--([a-z]+(?:-[a-z]+)*)(?: (\d+(?:\.\d+)?%?)(?!\w))?/g;
/** Such as " (--no-screens keeps them)". */
const FLAG_ASIDE = / \(--[a-z][^()]*\)/g;
/** A flag, or a command such as "coplex check". */
const FOR_TYPING = /(?<![^\s(])--[a-z]|\bcoplex [a-z]/;

/**
 * A message without its advice on what to type, and with its settings named in words.
 * @example forReader("--exclude names ZZZ. See coplex check.") // "The list of stocks never to hold names ZZZ."
 */
export function forReader(message: string): string {
  const [fact, ...later] = message.replace(FLAG_ASIDE, "").split(/(?<=\.)\s+(?=[A-Z]|--[a-z])/);
  const worded = fact.replace(FLAG, (_, name: string, value: string | undefined, at: number) => {
    const words = Object.hasOwn(SETTINGS, name) ? SETTINGS[name] : `the “${name.replaceAll("-", " ")}” setting`;
    return (at === 0 ? `T${words.slice(1)}` : words) + (value ? ` (${value})` : "");
  });
  return [worded, ...later.filter((sentence) => !FOR_TYPING.test(sentence))].join(" ");
}
