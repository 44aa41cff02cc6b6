import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import type { Form } from "../form.js";
import { Problem } from "./messages.js";

interface SliderProps {
  form: Form;
  /** The options that it sets, whose problems stand beside it. */
  names: readonly string[];
  label: string;
  /** What the label means. */
  gloss?: string;
  min: number;
  max: number;
  step?: number;
  value: number;
  /** The value as a screen reader should say it. */
  valueText?: string;
  onSlide(value: number): void;
  /** The thumb is let go, or a key has moved it. */
  onRelease?(): void;
  /** The value in a box, where it can be typed. */
  box: ComponentChildren;
  /** Drawn over the track. */
  backdrop?: ComponentChildren;
  children?: ComponentChildren;
}

export function Slider(props: SliderProps): VNode {
  const { form, names, label, gloss, min, max, step = 1, value, valueText, onSlide, onRelease } = props;
  const id = useId();
  const wrong = names.some((name) => name === form.culprit);
  const share = Math.min(Math.max((value - min) / (max - min), 0), 1);
  return (
    <div class="slider">
      <div class="slider-head">
        <label for={id}>
          <b>{label}</b> {gloss && <span>{gloss}</span>}
        </label>
        {props.box}
      </div>
      {props.backdrop}
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={value}
        style={{ "--share": share }}
        aria-valuetext={valueText}
        aria-invalid={wrong}
        aria-describedby={wrong ? `${id}-problem` : undefined}
        onInput={({ currentTarget }): void => onSlide(currentTarget.valueAsNumber)}
        onChange={onRelease}
      />
      {props.children}
      <Problem error={wrong ? form.error : undefined} form={form} id={`${id}-problem`} />
    </div>
  );
}
