const DELIMITERS = ["\t", ";", "|", ","];
const JUDGED_BYTES = 2 ** 12;

/** The line by which a file tells Excel its delimiter. */
export const SEPARATOR_LINE = /^"?sep=([^\w\s"]|\t)/i;

/**
 * The delimiters worth trying, likeliest first. One that is on most lines beats the comma, which also turns up in
 * numbers and names.
 */
export function likelyDelimiters(head: Buffer): string[] {
  const start = head.toString("latin1", 0, JUDGED_BYTES);
  const declared = SEPARATOR_LINE.exec(start);
  if (declared) return [declared[1]];
  const lines = start.replace(/"[^"\r\n]*"/g, "").split(/[\r\n]+/);
  const counts = DELIMITERS.map((delimiter) => lines.filter((line) => line.includes(delimiter)).length);
  const common = DELIMITERS.filter((_, index) => counts[index] >= Math.max(1, 0.8 * Math.max(...counts)));
  return [...common, ...DELIMITERS.filter((delimiter) => !common.includes(delimiter))];
}
