// A control for any option, made from its declaration.
import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { type Control, RESULT_PREFIX, takesFile } from "../../protocol.js";
import { hrefOf } from "../address.js";
import { type Form, UNASKED } from "../form.js";
import { capital, inWords, labelOf } from "../options.js";
import { useSession } from "../session.js";
import { Problem } from "./messages.js";

interface TextBoxProps {
  id?: string;
  class?: string;
  placeholder?: string;
  /** The id of a list of suggestions. */
  list?: string;
  value: string;
  onCommit(text: string): void;
  type?: "text" | "date";
  "aria-label"?: string;
}

/** What is typed counts once it is entered, or the box is left. */
export function TextBox({ value, onCommit, type = "text", ...rest }: TextBoxProps): VNode {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      {...(rest as object)}
      type={type as "text"}
      autocomplete="off"
      spellcheck={false}
      value={draft ?? value}
      onInput={({ currentTarget }): void => setDraft(currentTarget.value)}
      onChange={({ currentTarget: { value: text } }): void => {
        // A year is typed a digit at a time, and each makes a date.
        if (type === "date" && text.startsWith("0")) return;
        setDraft(undefined);
        onCommit(text.trim());
      }}
    />
  );
}

interface FieldProps {
  form: Form;
  name: string;
  label?: string;
  /** What stands in the box while it is empty, in place of the default. */
  otherwise?: string;
  /** Leaves out the line of help. */
  brief?: boolean;
}

export function Field({ form, name, label = labelOf(name), otherwise, brief }: FieldProps): VNode | null {
  const id = useId();
  const control = form.table[name];
  if (!control) return null;
  const wrong = form.culprit === name;
  const chosen = control.choices?.[String(form.params[name] ?? form.usual[name])];
  const help = `${capital(inWords(control.help))}.${chosen ? ` Now: ${inWords(chosen.help)}.` : ""}`;
  const described = { id, "aria-invalid": wrong, "aria-describedby": wrong ? `${id}-problem` : `${id}-help` };
  return (
    <div class={control.type === "switch" ? "field switch" : "field"}>
      <label for={id}>{label}</label>
      <Input form={form} name={name} control={control} otherwise={otherwise} described={described} />
      <Problem error={wrong ? form.error : undefined} form={form} id={`${id}-problem`} />
      <p class="help" id={`${id}-help`} hidden={brief}>
        {help}
      </p>
    </div>
  );
}

interface InputProps extends Pick<FieldProps, "form" | "name" | "otherwise"> {
  control: Control;
  described: { id: string };
}

function Input({ form, name, control, otherwise, described }: InputProps): VNode {
  const { lists } = useSession();
  const value = form.params[name] ?? "";
  const usual = form.usual[name];
  const set = (text: string): void => form.set({ [name]: text });
  const fallback = otherwise ?? (usual === undefined ? inWords(control.otherwise ?? "") : String(usual));
  if (control.type === "switch") {
    const checked = value === "" ? usual === true : value === "true";
    const toggle = (): void => set(checked === (usual === true) ? String(!checked) : "");
    return <input {...described} type="checkbox" checked={checked} onChange={toggle} />;
  }
  const kept = lists.filter(({ option }) => option === name).map((list) => list.name);
  if (takesFile(control) && control.placeholder?.includes("|")) {
    return (
      <>
        <TextBox
          {...described}
          value={value}
          onCommit={set}
          list={`${described.id}-list`}
          placeholder={kept[0] ? `such as ${kept[0]}` : fallback}
        />
        <datalist id={`${described.id}-list`}>
          {kept.map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
      </>
    );
  }
  if (control.choices || takesFile(control)) {
    const choices = [...new Set([...(control.choices ? Object.keys(control.choices) : kept), value])].filter(Boolean);
    return (
      <>
        <select {...described} value={value} onChange={({ currentTarget }): void => set(currentTarget.value)}>
          <option value="">
            {value === "" && fallback ? `${fallback} (default)` : control.choices ? "default" : "none"}
          </option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {choice.startsWith(RESULT_PREFIX) ? `as in result ${choice.slice(RESULT_PREFIX.length)}` : choice}
            </option>
          ))}
        </select>
        {choices.length === 0 && (
          <a class="aside" href={hrefOf("data")}>
            Add a file under Data
          </a>
        )}
      </>
    );
  }
  const type = control.placeholder === "date" ? "date" : "text";
  return <TextBox {...described} type={type} value={value} onCommit={set} placeholder={fallback} />;
}

const OTHER_GROUP = "Other";

interface MoreOptionsProps {
  form: Form;
  /** The options that the view shows in another place, or has no use for. */
  except: readonly string[];
  title?: string;
  /** One fold for all, under the title. */
  flat?: boolean;
}

/** Every other option, folded under the headings that the command's help has. */
export function MoreOptions({ form, except, title = "More options", flat }: MoreOptionsProps): VNode | null {
  const groups = new Map<string, string[]>();
  for (const [name, control] of Object.entries(form.table)) {
    const group = (!flat && control.group) || OTHER_GROUP;
    if (!except.includes(name) && !UNASKED.includes(name)) groups.set(group, [...(groups.get(group) ?? []), name]);
  }
  const sorted = [...groups].sort(([a], [b]) => Number(a === OTHER_GROUP) - Number(b === OTHER_GROUP));
  if (sorted.length === 0) return null;
  return (
    <div class="more">
      {sorted.length > 1 && <h2>{title}</h2>}
      {sorted.map(([group, names]) => (
        <Fold
          key={group}
          title={sorted.length > 1 ? group : title}
          count={names.filter((name) => form.params[name] !== undefined).length}
          forced={names.some((name) => name === form.culprit)}
        >
          {names.map((name) => (
            <Field key={name} form={form} name={name} />
          ))}
        </Fold>
      ))}
    </div>
  );
}

interface FoldProps {
  title: string;
  count: number;
  /** It holds a problem, which must be seen. */
  forced: boolean;
  children: ComponentChildren;
}

function Fold({ title, count, forced, children }: FoldProps): VNode {
  const [open, setOpen] = useState(false);
  return (
    <details open={open || forced} onToggle={({ currentTarget }): void => setOpen(currentTarget.open)}>
      <summary>
        {title} {count > 0 && <span class="count">{count} set</span>}
      </summary>
      {(open || forced) && <div class="fields">{children}</div>}
    </details>
  );
}

interface SelectProps {
  label: string;
  value: string | undefined;
  choices: readonly (readonly [value: string | number, label: string])[];
  onChange(value: string): void;
  children?: ComponentChildren;
}

/** A choice that is no declared option's: of a dataset or a portfolio, say. */
export function Select({ label, value = "", choices, onChange, children }: SelectProps): VNode {
  const id = useId();
  const known = choices.some(([each]) => String(each) === value);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }): void => onChange(currentTarget.value)}>
        {!known && <option value={value}>{value && `${value} (gone)`}</option>}
        {choices.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
      {children}
    </div>
  );
}

export function DatasetField({ form, onChange }: { form: Form; onChange?: (name: string) => void }): VNode {
  const { datasets } = useSession();
  return (
    <Select
      label="Dataset"
      value={form.params.dataset ?? datasets[0]?.name}
      choices={datasets.map(({ name }) => [name, name])}
      onChange={onChange ?? ((dataset): void => form.set({ dataset, revision: undefined }))}
    >
      <Problem error={form.culprit === "dataset" ? form.error : undefined} form={form} />
    </Select>
  );
}

interface SegmentsProps extends Omit<SelectProps, "children"> {
  /** The label is for screen readers alone. */
  quiet?: boolean;
}

/** A few choices side by side. */
export function Segments({ label, value = "", choices, onChange, quiet }: SegmentsProps): VNode {
  const name = useId();
  return (
    <fieldset class="segments">
      <legend class={quiet ? "unseen" : undefined}>{label}</legend>
      <div>
        {choices.map(([each, text]) => (
          <label key={each}>
            <input
              type="radio"
              name={name}
              checked={String(each) === value}
              onChange={(): void => onChange(String(each))}
            />
            <span>{text}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
