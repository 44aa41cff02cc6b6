// For the views that work on stored portfolios.
import type { VNode } from "preact";
import { splitList } from "../../../core/text.js";
import type { Listing } from "../../../store/types.js";
import { hrefOf } from "../address.js";
import type { Form } from "../form.js";
import { Select } from "../parts/fields.js";
import { Head } from "../parts/layout.js";
import { Empty, Problem } from "../parts/messages.js";
import { portfoliosOf, useSession } from "../session.js";

export function NeedsPortfolio({ title, children }: { title: string; children?: VNode }): VNode {
  const { datasets } = useSession();
  return (
    <div class="page">
      <Head title={title} />
      {children}
      <Empty title="No portfolio is stored yet">
        <p>Save a pick, or add what you hold under Data.</p>
        <div class="buttons">
          {datasets.length > 0 && (
            <a class="button primary" href={hrefOf("pick", { goal: "growth" })}>
              Pick a portfolio
            </a>
          )}
          <a class={datasets.length > 0 ? "button" : "button primary"} href={hrefOf("data")}>
            {datasets.length > 0 ? "Add positions" : "Add prices"}
          </a>
        </div>
      </Empty>
    </div>
  );
}

interface PortfolioFieldProps {
  form: Form;
  name: string;
  label: string;
  /** What choosing none means, if that is allowed. */
  none?: string;
}

export function PortfolioField({ form, name, label, none }: PortfolioFieldProps): VNode {
  const choices = portfoliosOf(useSession()).map((each): [number, string] => [each.id, `${each.name} (${each.to})`]);
  return (
    <Select
      label={label}
      value={form.params[name]}
      choices={none ? [["", none], ...choices] : choices}
      onChange={(id): void => form.set({ [name]: id })}
    >
      <Problem error={form.culprit === name ? form.error : undefined} form={form} />
    </Select>
  );
}

/** The ids in a param that are still stored, in the order in which they were chosen. */
export function chosenOf(text: string | undefined, among: readonly Listing[]): Listing[] {
  return splitList(text ?? "").flatMap((id) => among.find((each) => String(each.id) === id) ?? []);
}

/** A tick for each of some stored results. */
export function Ticks({
  form,
  name,
  label,
  among,
}: Omit<PortfolioFieldProps, "none"> & { among: readonly Listing[] }): VNode {
  const chosen = chosenOf(form.params[name], among).map(({ id }) => id);
  // "0" is no id, and says that none is chosen, where nothing would bring back the default.
  const toggle = (id: number): void =>
    form.set({ [name]: (chosen.includes(id) ? chosen.filter((each) => each !== id) : [...chosen, id]).join() || "0" });
  return (
    <fieldset>
      <legend>{label}</legend>
      <div class="ticks">
        {among.map(({ id, name: text, kind, to }) => (
          <label key={id}>
            <input type="checkbox" checked={chosen.includes(id)} onChange={(): void => toggle(id)} />
            {text} <small>{kind === "portfolio" ? to : kind}</small>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
