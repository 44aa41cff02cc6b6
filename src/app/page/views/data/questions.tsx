// Where a command would ask for a flag, the page offers the likely answers as buttons.
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Control } from "../../../protocol.js";
import type { Chosen } from "../../api.js";
import type { Form } from "../../form.js";
import { labelOf, mentionOf } from "../../options.js";
import { Field } from "../../parts/fields.js";
import { CHOICE_WORDS, Problem } from "../../parts/messages.js";

const HEAD_BYTES = 1 << 14;
const HEAD_LINES = 6;
const MOST_ANSWERS = 12;
/** Their controls are in sight already. */
const OWN_PLACE = ["dataset", "asOf", "volume"];

/** The first lines of a file, if it is text. */
export function useHead(chosen: Chosen | undefined): string[] {
  const [lines, setLines] = useState<string[]>([]);
  useEffect(() => {
    chosen?.file
      .slice(0, HEAD_BYTES)
      .text()
      .then(
        (text) => setLines(/[^\P{Cc}\t\r\n]/u.test(text) ? [] : text.split(/\r\n?|\n/).slice(0, HEAD_LINES)),
        () => setLines([]),
      );
  }, [chosen]);
  return lines;
}

/** The cells of the line that looks most like a header. They are only offered, so a rough split will do. */
function headersIn(head: readonly string[]): string[] {
  const rows = head.map((line) => line.split(/[,;\t|]/).map((cell) => cell.trim().replace(/^"|"$/g, "")));
  const named = rows.map((cells) => cells.filter((cell) => /^\D/.test(cell)));
  return [...new Set(named.reduce((most, cells) => (cells.length > most.length ? cells : most), []))];
}

function answersFor({ placeholder, choices }: Control, template: string, head: readonly string[]): string[] {
  if (choices) return Object.keys(choices);
  const quotedIn = (text: string): string[] => Array.from(text.matchAll(/"([^"]+)"/g), ([, inner]) => inner);
  const byPlaceholder: Record<string, string[]> = {
    order: Object.keys(CHOICE_WORDS),
    mark: ["point", "comma"],
    column: head.length > 0 ? headersIn(head) : quotedIn(template),
    name: quotedIn(template.split(" one of ")[1] ?? ""),
  };
  return byPlaceholder[placeholder ?? ""] ?? [];
}

interface AnswersProps {
  form: Form;
  template: string;
  head: readonly string[];
}

/** For each option that a message names without a value: its likely values, or else its control. */
export function Answers({ form, template, head }: AnswersProps): VNode {
  const named = new Set(Array.from(template.matchAll(/\[\[(\w+)\]\]/g), ([, name]) => name));
  const open = [...named].filter(
    (name) =>
      name in form.table &&
      form.table[name].type !== "switch" &&
      !OWN_PLACE.includes(name) &&
      form.params[name] === undefined,
  );
  return (
    <>
      {open.map((name) => {
        const answers = answersFor(form.table[name], template, head).slice(0, MOST_ANSWERS);
        if (answers.length === 0) return <Field key={name} form={{ ...form, culprit: undefined }} name={name} brief />;
        return (
          <div key={name} class="chips">
            <b>{labelOf(name)}</b>
            {answers.map((answer) => (
              <button key={answer} type="button" class="offer" onClick={(): void => form.set({ [name]: answer })}>
                {CHOICE_WORDS[answer] ?? answer}
              </button>
            ))}
          </div>
        );
      })}
    </>
  );
}

/** Why a file cannot be read as it is, with the means to say how it can. */
export function Question({ form, head }: Omit<AnswersProps, "template">): VNode | null {
  if (!form.error) return null;
  return (
    <div class="question">
      <Problem error={form.error} form={form} />
      <Answers form={form} template={form.error.template} head={head} />
      {head.length > 0 && <pre class="head-of-file">{head.map((line) => line.slice(0, 110)).join("\n")}</pre>}
    </div>
  );
}

/** The answers so far, each of which can be taken back. */
export function Answered({ form, except }: { form: Form; except: readonly string[] }): VNode | null {
  const given = Object.entries(form.params).filter(([name]) => name in form.table && !except.includes(name));
  if (given.length === 0) return null;
  return (
    <div class="chips">
      <b>You said</b>
      {given.map(([name, value = ""]) => {
        const said = mentionOf(name, CHOICE_WORDS[value] ?? value).replace(/[“”]/g, "");
        return (
          <button
            key={name}
            type="button"
            aria-label={`Take back ${said}`}
            onClick={(): void => form.set({ [name]: undefined })}
          >
            {said} ×
          </button>
        );
      })}
    </div>
  );
}
