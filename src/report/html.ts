/** Markup. Only `html` and `trusted` make it, so any plain string is known to be text. */
export interface Html {
  readonly markup: string;
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

export function trusted(markup: string): Html {
  return { markup };
}

/** A template whose values are escaped unless they are `Html`. Lists are joined; false and null leave nothing. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return trusted(parts.map((part, index) => part.replace(/\n\s+/g, "\n") + markupOf(values[index])).join(""));
}

function markupOf(content: Content): string {
  if (content === false || content === null || content === undefined) return "";
  if (typeof content !== "object") return printable(String(content)).replace(/[&<>"']/g, entity);
  return "markup" in content ? content.markup : content.map(markupOf).join("");
}

const entity = (character: string): string => `&#${character.charCodeAt(0)};`;

/** Running text, in which no line ends inside a date, a flag, "k = 2" or a ticker such as BRK-B. */
export function prose(text: string): Html {
  const pieces = text.split(/((?<!\S)(?:[θk] = \S+|\S*-\S*))/);
  const joined = (piece: string, index: number): boolean => index % 2 === 1 && piece.length < 20;
  return html`${pieces.map((piece, index) => (joined(piece, index) ? html`<span class="word">${piece}</span>` : piece))}`;
}

/** Replaces the control characters, which XML forbids, and those that would reverse the text around them. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, "\ufffd");
}
