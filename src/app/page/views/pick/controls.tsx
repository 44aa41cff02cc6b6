import type { VNode } from "preact";
import { addMonths, dayNumber, isoDate } from "../../../../core/dates.js";
import { counted, fixed, percent, splitList } from "../../../../core/text.js";
import type { CorrelationBin } from "../../../../market/correlations.js";
import type { Portfolio } from "../../../../portfolio/types.js";
import type { DatasetSummary } from "../../../../store/types.js";
import type { Params } from "../../address.js";
import type { Form } from "../../form.js";
import { capital, inWords } from "../../options.js";
import { DatasetField, Field, MoreOptions, Segments, TextBox } from "../../parts/fields.js";
import { Problem } from "../../parts/messages.js";
import { Slider } from "../../parts/slider.js";
import { useSession } from "../../session.js";

interface ControlsProps {
  form: Form;
  dataset?: DatasetSummary;
  portfolio?: Portfolio;
  distribution?: readonly CorrelationBin[];
  /** Told when a slider has begun to move, and when it is let go. */
  onDrag(dragging: boolean): void;
}

interface SliderProps extends Omit<ControlsProps, "onDrag"> {
  slide(changes: Params): void;
  onRelease(): void;
}

const OWN_CONTROLS = ["name", "dataset", "goal", "theta", "k", "holdings", "maxHoldings", "lookback", "to"];

export function PickControls({ onDrag, ...props }: ControlsProps): VNode {
  const { form, dataset } = props;
  const lists = useListOptions(form);
  const slide = (changes: Params): void => {
    form.set(changes);
    onDrag(true);
  };
  const sliding = { ...props, slide, onRelease: (): void => onDrag(false) };
  return (
    <>
      <DatasetField form={form} />
      <GoalField form={form} resets={{ theta: undefined, k: undefined }} />
      <ThetaSlider {...sliding} />
      <KSlider {...sliding} />
      <HoldingsSlider {...sliding} />
      {dataset && <WindowSlider {...sliding} dataset={dataset} />}
      {dataset && <EndSlider {...sliding} dataset={dataset} />}
      <Named form={form} name="include" label="Pinned" verb="Unpin" />
      <Named form={form} name="exclude" label="Barred" verb="Allow" />
      {lists.map((name) => (
        <Field key={name} form={form} name={name} brief />
      ))}
      <MoreOptions
        form={{ ...form, culprit: isChipFault(form) ? undefined : form.culprit }}
        except={[...OWN_CONTROLS, ...lists]}
      />
    </>
  );
}

/** The form's options for which a list is kept. */
export function useListOptions({ table }: Form): string[] {
  const { lists } = useSession();
  return Object.keys(table).filter((name) => lists.some(({ option }) => option === name));
}

interface GoalProps {
  form: Form;
  /** What a new goal should decide again. */
  resets?: Params;
  /** What having no goal is called, and what it means. */
  none?: string;
  noneHelp?: string;
}

export function GoalField({ form, resets, none = "None", noneHelp = "Only the options below." }: GoalProps): VNode {
  const { choices = {} } = form.table.goal;
  const goal = form.params.goal ?? "";
  const help = Object.hasOwn(choices, goal) ? `${capital(inWords(choices[goal].help))}.` : undefined;
  return (
    <div class="field">
      <Segments
        label="Goal"
        value={goal}
        choices={[...Object.keys(choices).map((name): [string, string] => [name, capital(name)]), ["", none]]}
        onChange={(chosen: string): void => form.set({ goal: chosen, ...resets })}
      />
      <p class="help">{help ?? noneHelp}</p>
      <Problem error={form.culprit === "goal" ? form.error : undefined} form={form} />
    </div>
  );
}

function Box({
  form,
  name,
  label,
  placeholder,
}: {
  form: Form;
  name: string;
  label: string;
  placeholder: string;
}): VNode {
  return (
    <TextBox
      class="value"
      aria-label={`${label}, typed`}
      value={form.params[name] ?? ""}
      placeholder={placeholder}
      onCommit={(text: string): void => form.set({ [name]: text })}
    />
  );
}

/** The number that an option comes to: as typed, or else by the goal or the default. */
function numberOf({ options, usual }: Form, name: string): number | undefined {
  return (options?.[name] ?? usual[name]) as number | undefined;
}

/** Nearly all pairs of any market correlate within this. Any other θ can be typed. */
const THETA_RANGE = { min: -0.2, max: 0.9, step: 0.01 };

function ThetaSlider({ form, portfolio, distribution, slide, onRelease }: SliderProps): VNode {
  const given = form.params.theta !== undefined;
  const theta = numberOf(form, "theta") ?? portfolio?.theta ?? 0.3;
  return (
    <Slider
      {...THETA_RANGE}
      form={form}
      names={["theta"]}
      label="θ"
      gloss="stocks move together above it"
      value={theta}
      onSlide={(value: number): void => slide({ theta: String(value) })}
      onRelease={onRelease}
      box={<Box form={form} name="theta" label="θ" placeholder={portfolio ? fixed(portfolio.theta, 3) : ""} />}
      backdrop={<Histogram bins={distribution ?? []} theta={theta} />}
    >
      <p class="help spread">
        <span>{portfolio && !form.error && `${percent(portfolio.universe.density, 0)} of pairs move together.`}</span>
        {given ? (
          <button type="button" class="plain" onClick={(): void => form.set({ theta: undefined })}>
            Find θ for me
          </button>
        ) : (
          <span>θ was found.</span>
        )}
      </p>
    </Slider>
  );
}

/** How all pairs correlate, along the slider's own scale. Those that θ joins take the colour of an edge. */
function Histogram({ bins, theta }: { bins: readonly CorrelationBin[]; theta: number }): VNode {
  const { min, max } = THETA_RANGE;
  const most = Math.max(1, ...bins.map(({ pairs }) => pairs));
  const bars = (low: number, high: number): string =>
    bins
      .map(({ from, to, pairs }) => [Math.max(from + 0.002, low), Math.min(to - 0.002, high), pairs / most])
      .map(([left, right, height]) => (right > left ? `M${left} 1V${1 - height}H${right}V1z` : ""))
      .join("");
  return (
    <svg class="histogram" viewBox={`${min} 0 ${max - min} 1`} preserveAspectRatio="none" aria-hidden="true">
      <path class="apart" d={bars(min, theta)} />
      <path class="together" d={bars(theta, max)} />
    </svg>
  );
}

function KSlider({ form, slide, onRelease }: SliderProps): VNode {
  const k = numberOf(form, "k") ?? 1;
  return (
    <Slider
      form={form}
      names={["k"]}
      label="k"
      gloss={k > 1 ? `each moves with at most ${k - 1}` : "none moves with another"}
      min={1}
      max={8}
      value={k}
      onSlide={(value: number): void => slide({ k: String(value) })}
      onRelease={onRelease}
      box={<Box form={form} name="k" label="k" placeholder={String(k)} />}
    />
  );
}

function HoldingsSlider({ form, portfolio, slide, onRelease }: SliderProps): VNode {
  const name =
    form.params.maxHoldings === undefined && numberOf(form, "holdings") !== undefined ? "holdings" : "maxHoldings";
  const limit = numberOf(form, name);
  const count = limit ?? portfolio?.holdings.length ?? 20;
  return (
    <Slider
      form={form}
      names={["holdings", "maxHoldings"]}
      label="Holdings"
      min={2}
      max={60}
      value={count}
      onSlide={(value: number): void => slide({ [name]: String(value) })}
      onRelease={onRelease}
      box={
        <>
          <select
            aria-label="How the number of holdings is meant"
            value={name}
            onChange={({ currentTarget }): void => form.set({ [currentTarget.value]: String(count) })}
          >
            <option value="holdings">exactly</option>
            <option value="maxHoldings">at most</option>
          </select>
          <Box form={form} name={name} label="Holdings" placeholder={String(limit ?? "any")} />
        </>
      }
    />
  );
}

const DAYS_A_MONTH = 365.25 / 12;
const monthsBetween = (from: string, to: string): number => (dayNumber(to) - dayNumber(from)) / DAYS_A_MONTH;

/** The lengths of window at which the slider stops, in months. Its last stop is all history. */
const WINDOW_STOPS = [3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120];
const spanOf = (months: number): string => (months % 12 === 0 ? `${months / 12}y` : `${months}m`);

function WindowSlider({
  form,
  dataset,
  portfolio,
  slide,
  onRelease,
}: SliderProps & { dataset: DatasetSummary }): VNode {
  const { from, lookback = from ? undefined : (form.usual.lookback as string | undefined) } = form.params;
  const stops = WINDOW_STOPS.filter((months) => months < monthsBetween(dataset.firstDate, dataset.lastDate));
  const isAll = lookback === undefined && (from ?? "") <= dataset.firstDate;
  const length = portfolio ? monthsBetween(portfolio.window.from, portfolio.window.to) : 12;
  const exact = stops.findIndex((months) => spanOf(months) === lookback);
  const stop = exact >= 0 ? exact : isAll ? stops.length : stops.filter((months) => months < length - 1).length;
  const otherwise = lookback ?? (isAll ? "all" : spanOf(Math.round(length)));
  return (
    <Slider
      form={form}
      names={["lookback"]}
      label="Window"
      gloss={portfolio && counted(portfolio.window.days, "trading day")}
      min={0}
      max={stops.length}
      value={stop}
      valueText={otherwise}
      onSlide={(at: number): void =>
        slide(at < stops.length ? { lookback: spanOf(stops[at]) } : { from: dataset.firstDate })
      }
      onRelease={onRelease}
      box={<Box form={form} name="lookback" label="Window" placeholder={otherwise} />}
    />
  );
}

/** It stops at the ends of months, counted back from the dataset's last date. */
function EndSlider({ form, dataset, slide, onRelease }: SliderProps & { dataset: DatasetSummary }): VNode {
  const { firstDate, lastDate } = dataset;
  const { to = lastDate } = form.params;
  const monthOf = (date: string): number => 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7));
  const endOf = (back: number): string => isoDate(dayNumber(addMonths(`${lastDate.slice(0, 7)}-01`, back + 1)) - 1);
  return (
    <Slider
      form={form}
      names={["to"]}
      label="Up to"
      min={Math.min(monthOf(firstDate) + WINDOW_STOPS[0] - monthOf(lastDate), -1)}
      max={0}
      value={monthOf(to) - monthOf(lastDate) || 0}
      valueText={to}
      onSlide={(back: number): void => slide({ to: back < 0 ? endOf(back) : undefined })}
      onRelease={onRelease}
      box={
        <TextBox
          type="date"
          class="value"
          aria-label="Up to, typed"
          value={to}
          onCommit={(text: string): void => form.set({ to: text })}
        />
      }
    />
  );
}

/** Whether the fault is in the pinned or barred stocks, which have their own place. */
function isChipFault({ culprit = "", params }: Form): boolean {
  return ["include", "exclude"].includes(culprit) && params[culprit] !== undefined;
}

function Named({ form, name, label, verb }: { form: Form; name: string; label: string; verb: string }): VNode | null {
  const tickers = splitList(form.params[name] ?? "");
  if (tickers.length === 0) return null;
  const remove = (ticker: string): void => form.set({ [name]: tickers.filter((each) => each !== ticker).join() });
  return (
    <div class="field chips">
      <b>{label}</b>
      {tickers.map((ticker) => (
        <button key={ticker} type="button" aria-label={`${verb} ${ticker}`} onClick={(): void => remove(ticker)}>
          {ticker} ×
        </button>
      ))}
      <Problem error={form.culprit === name ? form.error : undefined} form={form} />
    </div>
  );
}
