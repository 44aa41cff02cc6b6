import { together } from "../../core/text.js";
import type { Section } from "../chapter.js";
import { INTERVAL_NOTE, type JudgedFigure, type Judgement, type Outcome } from "../difference-words.js";
import { type Html, html } from "../html.js";
import { nameColumn, table } from "../table.js";

/** Every clear loss and win in one sentence, the losses first. */
export function verdictInBrief(judgements: readonly Judgement[]): string | false {
  const figures = judgements[0]?.figures ?? [];
  const clauses = (outcome: Outcome, word: string): string[] =>
    figures.flatMap(({ label }, index) => {
      const rivals = judgements.filter((each) => each.figures[index].outcome === outcome).map(({ against }) => against);
      const whom = rivals.length > 2 && rivals.length === judgements.length ? "all the others" : together(rivals);
      return rivals.length > 0
        ? `on ${label.replace(/^(?!Sharpe)./, (first) => first.toLowerCase())} ${word} ${whom}`
        : [];
    });
  const [lost, won] = [clauses("loss", "to"), clauses("win", "against")];
  if (lost.length + won.length === 0) {
    return figures.some(({ interval }) => interval) && "None of its differences from the others is beyond chance.";
  }
  const said = (verb: string, some: string[]): string => `${verb} ${some.join(", and ") || "on nothing"}`;
  // Returns are not judged, so "it lost on nothing" would claim too much.
  return `Beyond chance, it ${lost.length > 0 ? `${said("lost", lost)}; it ` : ""}${said("won", won)}.`;
}

function verdictCell({ outcome, verdict, difference, interval }: JudgedFigure): Html {
  return html`<td class="verdict ${outcome}"><b>${verdict}</b> <span>${difference}</span> <span>${interval}</span></td>`;
}

export function differencesSection(judgements: readonly Judgement[], own: string = "the rule"): Section | false {
  return (
    judgements.length > 0 && {
      title: "Is the difference real?",
      intro: `The figure of ${own}, less the other's. Blue is a win for ${own}, and orange a loss. ${INTERVAL_NOTE}`,
      blocks: [
        table(
          "differences",
          judgements,
          [
            nameColumn("Against", ({ against }) => against),
            ...judgements[0].figures.map(({ label }, index) => ({
              label,
              numeric: true,
              cell: ({ figures }: Judgement): Html => verdictCell(figures[index]),
            })),
          ],
          { stacked: true },
        ),
      ],
    }
  );
}
