import type { ComponentChildren, VNode } from "preact";
import { hrefOf, type Params } from "../address.js";
import { Empty } from "./messages.js";

/** Controls at the side, which stay in sight, and what they give beside them. */
export function Split({ controls, children }: { controls: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <div class="split">
      <section class="side" aria-label="Controls">
        {controls}
      </section>
      <div class="body">{children}</div>
    </div>
  );
}

interface HeadProps {
  title: string;
  /** A line under the title. */
  about?: ComponentChildren;
  children?: ComponentChildren;
}

export function Head({ title, about, children }: HeadProps): VNode {
  return (
    <div class="head">
      <div>
        <h1>{title}</h1>
        {about && <p>{about}</p>}
      </div>
      {children && <div class="buttons">{children}</div>}
    </div>
  );
}

/** Leads from one result back to the list that it is in. */
export function Back({ onClick, children }: { onClick(): void; children: string }): VNode {
  return (
    <button type="button" class="plain back" onClick={onClick}>
      <span aria-hidden="true">←</span> {children}
    </button>
  );
}

interface TabsProps {
  label: string;
  current: string;
  tabs: readonly (readonly [path: string, label: string, params?: Params])[];
}

export function Tabs({ label, current, tabs }: TabsProps): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(([path, text, params]) => (
        <a key={path} href={hrefOf(path, params)} aria-current={path === current ? "page" : undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}

export interface Column<Row> {
  label: string;
  cell(row: Row): ComponentChildren;
  /** The first column names its row. Any other is of numbers, unless it says otherwise. */
  kind?: "text" | "actions";
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly (Column<Row> | false | undefined)[];
  keyOf(row: Row): string | number;
  classOf?(row: Row): string | undefined;
}

export function DataTable<Row>({ label, rows, columns: all, keyOf, classOf }: TableProps<Row>): VNode {
  const [first, ...columns] = all.filter((column): column is Column<Row> => Boolean(column));
  // One that is too wide scrolls, and must then be reachable by keyboard.
  const scroller = { role: "group", "aria-label": label, tabIndex: 0 } as const;
  return (
    <div class="rows" {...scroller}>
      <table aria-label={label}>
        <thead>
          <tr>
            <th scope="col">{first.label}</th>
            {columns.map(({ label: heading, kind = "number" }) => (
              <th key={heading} scope="col" class={kind}>
                {kind === "actions" ? <span class="unseen">{heading}</span> : heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)} class={classOf?.(row)}>
              <th scope="row">{first.cell(row)}</th>
              {columns.map(({ label: heading, kind = "number", cell }) => (
                <td key={heading} class={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export interface KeyFigure {
  label: string;
  value: string;
  note?: string;
  /** What it was before the last move. */
  was?: string;
}

export function Figures({ figures }: { figures: readonly KeyFigure[] }): VNode {
  return (
    <dl class="key-figures">
      {figures.map(({ label, value, note, was }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <b>{value}</b> {was !== undefined && was !== value && <span class="was">was {was}</span>}
          </dd>
          <dd>{note}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Labels and their texts. */
export function Facts({ rows }: { rows: readonly (readonly string[])[] }): VNode {
  return (
    <dl class="facts">
      {rows.map(([label, text]) => (
        <div key={label + text}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function NeedsPrices({ title }: { title: string }): VNode {
  return (
    <div class="page">
      <Head title={title} />
      <Empty title="There are no prices yet">
        <p>Drop in your own files, or start from the sample.</p>
        <a class="button primary" href={hrefOf("data")}>
          Add prices
        </a>
      </Empty>
    </div>
  );
}
