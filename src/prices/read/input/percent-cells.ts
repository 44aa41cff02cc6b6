/** The built-in number formats 0% and 0.00%. */
const PERCENT_FORMATS = ["9", "10"];
/** A cell that holds a number: `<c r="B2" s="3"><f>…</f><v>0.25</v></c>`. The groups are its prefix, attributes and value. */
const NUMBER_CELL =
  /<(\w+:)?c ([^<>]*)(?<!\/)>\s*(?:<\1f\b[^<>]*>(?:[^<>]*<\/\1f>)?\s*)?<\1v>([^<>]+)<\/\1v>\s*<\/\1c>/g;

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`(?:^|\\s)${name}=(["'])(.*?)\\1`).exec(tag)?.[2];
}

/** For each style of a workbook that shows a % sign, what it multiplies the number by. */
function percentStyles(styles: string): Map<string, number> {
  const scales = new Map(PERCENT_FORMATS.map((id) => [id, 100]));
  const formats = /<(?:\w+:)?numFmts\b.*?<\/(?:\w+:)?numFmts>/s.exec(styles)?.[0] ?? "";
  for (const [tag] of formats.matchAll(/<(?:\w+:)?numFmt [^<]*/g)) {
    const code = (attribute(tag, "formatCode") ?? "").replaceAll("&quot;", '"').replace(/[_*]./g, "");
    // In quotes or after a backslash, the sign is only shown: 0.0"%" makes 25% of 25.
    const scale = code.replace(/"[^"]*"|\\./g, "").includes("%") ? 100 : 1;
    if (code.includes("%")) scales.set(attribute(tag, "numFmtId") ?? "", scale);
  }
  const cellStyles = /<(?:\w+:)?cellXfs\b.*?<\/(?:\w+:)?cellXfs>/s.exec(styles)?.[0] ?? "";
  return new Map(
    [...cellStyles.matchAll(/<(?:\w+:)?xf\b[^<>]*/g)].flatMap(([tag], style) => {
      const scale = scales.get(attribute(tag, "numFmtId") ?? "");
      return scale ? [[String(style), scale]] : [];
    }),
  );
}

/** Rewrites the cells that show a % sign as the text that they show. The workbook reader gives only bare numbers. */
export function spellPercentCells(entries: Record<string, Uint8Array>): void {
  const styles = percentStyles(Buffer.from(entries["xl/styles.xml"] ?? []).toString());
  for (const name of styles.size ? Object.keys(entries) : []) {
    if (!name.startsWith("xl/worksheets/")) continue;
    const sheet = Buffer.from(entries[name]).toString();
    const spelled = sheet.replace(NUMBER_CELL, (cell, prefix = "", attributes: string, value: string) => {
      const scale = styles.get(attribute(attributes, "s") ?? "0");
      if (!scale || (attribute(attributes, "t") ?? "n") !== "n") return cell;
      // The exponent keeps 1.234% from looking like the text for 1234%.
      const text = `${Number((Number(value) * scale).toPrecision(15)).toExponential()}%`;
      const place = attributes.replace(/(?:^|\s)[st]=(["']).*?\1/g, "");
      return `<${prefix}c ${place} t="inlineStr"><${prefix}is><${prefix}t>${text}</${prefix}t></${prefix}is></${prefix}c>`;
    });
    entries[name] = Buffer.from(spelled);
  }
}
