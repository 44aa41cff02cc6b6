import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { omit } from "../../../../core/plain.js";
import { counted, fixed, listed, percent } from "../../../../core/text.js";
import type { Stored, Unfinished } from "../../../../store/types.js";
import type { Cell, CellPreview, Sweep } from "../../../../study/sweep/sweep.js";
import { hrefOf, type Params } from "../../address.js";
import { paramsOf } from "../../options.js";
import { Segments } from "../../parts/fields.js";
import { useSession } from "../../session.js";
import { pickTable } from "../pick/pick.js";

type AnyCell = CellPreview & Partial<Cell>;

interface Measure {
  label: string;
  of(cell: AnyCell): number | null | undefined;
  format(value: number | null | undefined): string;
}

const MEASURES: Measure[] = [
  { label: "Sum of scores", of: ({ objective }) => objective, format: (value) => fixed(value, 2) },
  { label: "Holdings", of: ({ size }) => size, format: (value) => fixed(value, 0) },
  { label: "Correlation", of: ({ meanCorrelation }) => meanCorrelation, format: (value) => fixed(value, 2) },
  { label: "Volatility", of: ({ volatility }) => volatility, format: (value) => percent(value) },
  {
    label: "Sharpe ratio out of sample",
    of: ({ outOfSample }) => outOfSample?.sharpe,
    format: (value) => fixed(value, 2),
  },
];

/** A sweep's cells as far as they are known. Each is a link that opens it as a pick. */
export function Grid({ sweep }: { sweep: Stored<Sweep> | Unfinished }): VNode {
  const table = pickTable(useSession().controls);
  const options = sweep.options as Sweep["options"];
  const cells: AnyCell[] = sweep.cells;
  const known = MEASURES.filter(
    (each, index) => index === 0 || cells.some((cell) => typeof each.of(cell) === "number"),
  );
  const [chosen, setChosen] = useState(MEASURES[0].label);
  const measure = known.find(({ label }) => label === chosen) ?? known[0];
  const values = cells.flatMap((cell) => measure.of(cell) ?? []);
  const [low, high] = [Math.min(...values), Math.max(...values)];

  // Until a sweep over densities has ended, the θ of a row is known only once one of its cells is.
  const thetas = options.theta ?? [...new Set(cells.map(({ theta }) => theta))];
  const rows = Array.from({ length: (options.theta ?? options.density ?? []).length }, (_, row) =>
    options.k.map((k, column): AnyCell | undefined =>
      sweep.unfinished
        ? cells.find((cell) => cell.theta === thetas[row] && cell.k === k)
        : cells[row * options.k.length + column],
    ),
  );
  const paramsFor = ({ theta, k, targetDensity }: AnyCell): Params => {
    const threshold = targetDensity === undefined ? { theta: String(theta) } : { density: String(targetDensity) };
    if (!sweep.unfinished) return { fromStudy: String(sweep.id), ...threshold, k: String(k) };
    // Out of sample, `from` is the test's first day, and not the window's.
    const rules = omit(options, ["theta", "density", "k", ...(options.walkForward ? ["from" as const] : [])]);
    return {
      dataset: sweep.dataset,
      revision: String(sweep.revision),
      ...paramsOf(table, rules, sweep.id),
      ...threshold,
      k: String(k),
    };
  };
  const recommended = sweep.unfinished ? undefined : cells[sweep.recommendation?.cell ?? -1];
  const link = (cell: AnyCell): VNode => {
    const value = measure.of(cell);
    const share = typeof value === "number" && high > low ? (value - low) / (high - low) : 0.3;
    return (
      <a
        class={cell === recommended ? "recommended" : undefined}
        href={hrefOf("pick", paramsFor(cell))}
        title={listed(cell.tickers, 30)}
        style={{ "--share": share }}
      >
        <span class="unseen">
          θ = {fixed(cell.theta, 3)}, k = {cell.k}
          {cell === recommended && ", recommended"}:{" "}
        </span>
        <b>{measure.format(value)}</b>{" "}
        <small>
          {cell.raisedTheta === undefined ? counted(cell.size, "stock") : `θ raised to ${fixed(cell.raisedTheta, 3)}`}
        </small>
      </a>
    );
  };
  const heading = (row: number): VNode => {
    const cell = rows[row].find(Boolean);
    const theta = cell?.theta ?? thetas[row];
    return (
      <>
        {theta === undefined ? "θ = …" : `θ = ${fixed(theta, 3)}`}{" "}
        {cell?.density !== undefined && <small>{percent(cell.density, 0)} of pairs</small>}
      </>
    );
  };
  return (
    <section class="sweep" aria-label="The sweep's cells">
      <div class="spread">
        <p class="help">
          Each cell is a portfolio. Choose one to open it as a pick.{recommended && " The outlined one is recommended."}
        </p>
        <Segments
          quiet
          label="What the cells show"
          value={measure.label}
          choices={known.map(({ label }) => [label, label])}
          onChange={setChosen}
        />
      </div>
      <table style={{ "--columns": options.k.length }}>
        <thead>
          <tr>
            <td />
            {options.k.map((k) => (
              <th key={k} scope="col">
                k = {k}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              <th scope="row">{heading(index)}</th>
              {row.map((cell, column) => (
                <td key={column}>{cell ? link(cell) : <span class="unseen">not yet</span>}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
