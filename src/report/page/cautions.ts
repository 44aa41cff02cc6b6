import { type Notice, triage } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { type Html, html, prose } from "../html.js";
import { forReader } from "../reader-words.js";
import { folded } from "../table.js";

const items = (notices: readonly Notice[]): Html =>
  html`<ul>${notices.map(({ text }) => html`<li>${prose(forReader(text))}</li>`)}</ul>`;

/**
 * A result's notices in two places: the worst warning goes above its figures, where nobody can miss it, and the rest
 * below them. What only says what was done is folded away.
 */
export function cautions(notices: readonly Notice[], anchor: string): { above: Html | false; below: Html } {
  const { telling, minor } = triage(notices);
  const [worst, ...rest] = telling.filter(({ severity }) => severity === "warning");
  const notes = [...telling.filter(({ severity }) => severity === "info"), ...minor];
  const more = rest.length > 0 && html` <a href="#${anchor}">${counted(rest.length, "more warning")} below.</a>`;
  const box = html`<div class="warnings" id="${anchor}"><b>Also read with care</b>${items(rest)}</div>`;
  return {
    above:
      worst !== undefined &&
      html`<p class="warnings worst"><b>Read with care.</b> <span>${prose(forReader(worst.text))}</span>${more}</p>`,
    below: html`${rest.length > 0 && box}
      ${notes.length > 0 && html`<div class="notes">${folded(`${counted(notes.length, "note")} on the data`, items(notes))}</div>`}`,
  };
}
