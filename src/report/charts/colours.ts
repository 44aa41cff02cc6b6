/** Light and dark values. But for brown, the hues are Okabe and Ito's, which colour-blind readers can tell apart. */
const PALETTE = {
  paper: ["#ffffff", "#14181d"],
  ink: ["#1c2530", "#e4e8ed"],
  muted: ["#596573", "#9faab7"],
  crowd: ["#a3adb8", "#66727f"],
  rule: ["#e1e5ea", "#2c343d"],
  blue: ["#0072b2", "#56b4e9"],
  red: ["#d55e00", "#f0803c"],
  orange: ["#e69f00", "#e6a923"],
  green: ["#009e73", "#2bbd92"],
  purple: ["#cc79a7", "#d98fb8"],
  brown: ["#7d5a3c", "#b8946f"],
} as const;

type Name = keyof typeof PALETTE;

/** Each follows the page's theme, and is the light one where there is no page. */
export const COLOUR = Object.fromEntries(
  Object.entries(PALETTE).map(([name, [light]]) => [name, `var(--${name},${light})`]),
) as Record<Name, string>;

export function colourVariables(theme: "light" | "dark"): string {
  return Object.entries(PALETTE)
    .map(([name, [light, dark]]) => `--${name}:${theme === "light" ? light : dark};`)
    .join("");
}

/** The light value of a colour, for programs that know no CSS variables. */
export function withoutVariables(markup: string): string {
  return markup.replace(/="var\(--\w+,(#\w+)\)"/g, '="$1"');
}

/** For groups of stocks, too many for the hues above. All are mid-tones, which show on either paper. */
export const GROUP_COLOURS: readonly string[] = [
  ...["#3f6fd8", "#f0b01c", "#f2683f", "#3aa655", "#a565e8", "#4cc3cf"],
  ...["#f58fc0", "#96643f", "#c22f58", "#b2c23c", "#1b7f7a"],
];
