import type { ComponentChildren, VNode } from "preact";
import { type Notice, triage } from "../../../core/notices.js";
import type { Progress } from "../../../core/tasks.js";
import { counted } from "../../../core/text.js";
import type { ApiError } from "../../protocol.js";
import { hrefOf } from "../address.js";
import type { Form } from "../form.js";
import { capital, inWords, mentionOf } from "../options.js";

/** Where a message sends its reader to a command, the page sends them to the view that does the same. */
const VIEWS_OF_COMMANDS: Record<string, [label: string, path: string]> = {
  check: ["Findings", "data/findings"],
  import: ["Data", "data"],
  undo: ["Data", "data"],
  list: ["Stored", "stored"],
  delete: ["Stored", "stored"],
};
const IN_PAGE_WORDS: [RegExp, string][] = [
  [/\b[Rr]un coplex delete (\d+)/g, "delete it under coplex delete"],
  [/\bRun (coplex (?:check|list)) to see/g, "Open $1 to see"],
  [/\bRun coplex import PATH first/g, "Add prices under coplex import first"],
  [/,? or name another database with --db/g, ""],
  [/\nThe finished steps are stored\. Go on with: .*/g, ""],
];

/** Matches "[[theta]]", "[[theta=0.3]]", and "coplex check" where no flag follows it. */
const SPECIAL = /(\[\[[a-z][A-Za-z]*(?:=[^\]]*)?\]\]|coplex (?:check|import|undo|list|delete)\b(?! -| [A-Z]{2}))/;

/** A message in the page's words. Each value that it proposes for one of the form's options is a button that takes it. */
export function Message({ template, form }: { template: string; form?: Form }): VNode {
  const text = IN_PAGE_WORDS.reduce((words, [pattern, better]) => words.replace(pattern, better), template);
  const parts = text.split(SPECIAL).map((part, index) => {
    if (index % 2 === 0) return <Prose text={inWords(part)} />;
    const view = VIEWS_OF_COMMANDS[part.replace("coplex ", "")];
    if (view) return <a href={hrefOf(view[1], { dataset: form?.params.dataset })}>{view[0]}</a>;
    const [name, said] = part.slice(2, -2).split(/=(.*)/s);
    const value = said ?? (form?.table[name]?.type === "switch" ? "true" : undefined);
    const isOpen = form && name in form.table && String(form.params[name] ?? form.usual[name]) !== value;
    if (!isOpen || value === undefined) return inWords(part);
    return (
      <button type="button" class="offer" onClick={(): void => form.set({ [name]: value })}>
        {mentionOf(name, CHOICE_WORDS[value] ?? value).replace(/[“”]/g, "")}
      </button>
    );
  });
  return <span class="message">{parts}</span>;
}

/** Running text, in which no line ends inside a date or "k = 2". */
export function Prose({ text }: { text: string }): VNode {
  const pieces = text.split(/(\d{4}-\d\d-\d\d|[θk] = \S+)/);
  return <>{pieces.map((piece, index) => (index % 2 === 1 ? <span class="word">{piece}</span> : piece))}</>;
}

export const CHOICE_WORDS: Record<string, string> = { dmy: "day first", mdy: "month first", ymd: "year first" };

export function Problem({ error, form, id }: { error?: ApiError; form?: Form; id?: string }): VNode | null {
  if (!error) return null;
  return (
    <div class="problem" role="alert" id={id}>
      <Message template={error.template} form={form} />
    </div>
  );
}

/** A form's error, if it has no control to stand beside. */
export function FormProblem({ form }: { form: Form }): VNode {
  return <Problem error={form.culprit === undefined ? form.error : undefined} form={form} />;
}

interface NoticesProps {
  notices: readonly Notice[];
  form?: Form;
  /** Shows the minor ones too, unfolded. */
  all?: boolean;
  /** What to put after each. */
  after?: (notice: Notice) => ComponentChildren;
}

/** The worst are shown, and the rest a click away. */
const MOST_NOTICES = 3;

export function Notices({ notices, form, all, after }: NoticesProps): VNode | null {
  const { telling, minor } = triage(notices);
  const [shown, folded] = all
    ? [[...telling, ...minor], []]
    : [telling.slice(0, MOST_NOTICES), [...telling.slice(MOST_NOTICES), ...minor]];
  const list = (some: Notice[]): VNode => (
    <ul>
      {some.map((notice) => (
        <li key={notice.text}>
          <Message template={notice.template ?? notice.text} form={form} />
          {after?.(notice)}
        </li>
      ))}
    </ul>
  );
  if (notices.length === 0) return null;
  const warns = shown.some(({ severity }) => severity === "warning");
  return (
    <div class={warns ? "notices warns" : "notices"}>
      {warns && <b>Read with care</b>}
      {shown.length > 0 && list(shown)}
      {folded.length > 0 && (
        <details>
          <summary>
            {telling.length > shown.length ? `${folded.length} more` : counted(folded.length, "minor note")}
          </summary>
          {list(folded)}
        </details>
      )}
    </div>
  );
}

export function Working({ progress, children }: { progress?: Progress; children: string }): VNode {
  const known = progress && progress.total > 0 && Number.isFinite(progress.total);
  const count = known && progress.total > 1 && progress.total < 1e5 ? `: ${progress.done} of ${progress.total}` : "";
  const label = progress ? `${capital(progress.stage)}${count}` : children;
  return (
    <div class="working">
      {known ? (
        <progress aria-label={label} value={progress.done} max={progress.total} />
      ) : (
        <progress aria-label={label} />
      )}
      <span>{label}</span>
    </div>
  );
}

/** What a view shows while it has nothing to work on. */
export function Empty({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
