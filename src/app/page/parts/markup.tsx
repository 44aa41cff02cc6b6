// What the reports' code has drawn. It has escaped every name, and the page's policy would run no script in it.
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Picture } from "../../../report/live.js";
import { addCellChoice, addSorting } from "../../../report/page/script.js";

/** The page's policy forbids style attributes, so each is renamed, and then given to its element by script. */
function fill(element: HTMLElement, markup: string): void {
  element.innerHTML = markup.replace(/<[a-z][^>]* style="[^>]*>/g, (tag) => tag.replace(' style="', ' data-style="'));
  for (const styled of element.querySelectorAll<HTMLElement>("[data-style]")) {
    styled.style.cssText = styled.dataset.style ?? "";
  }
  // Plot names each layer, which means nothing to a listener, and is not allowed on a bare group.
  for (const layer of element.querySelectorAll("g[aria-label]:not([role])")) layer.removeAttribute("aria-label");
}

/** A link within a report would otherwise replace the view's address. */
function followInPlace(event: MouseEvent): void {
  const target = (event.target as Element).closest("a")?.getAttribute("href");
  if (!target?.startsWith("#") || target.startsWith("#/") || event.defaultPrevented) return;
  event.preventDefault();
  document.getElementById(target.slice(1))?.scrollIntoView();
}

export function ReportBody({ markup }: { markup: string }): VNode {
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!root.current) return;
    fill(root.current, markup);
    addSorting(root.current);
    addCellChoice(root.current);
    root.current.addEventListener("click", followInPlace);
  }, [markup]);
  return <div class="report chapter" ref={root} />;
}

interface FigureProps {
  picture: Picture;
  /** Such as "synthetic data". */
  mark?: string;
  /** Called with the first line of the tooltip of what was clicked. */
  onPoint?(name: string): void;
}

export function Figure({ picture: { name, title, caption, svg }, mark, onPoint }: FigureProps): VNode {
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!root.current) return;
    fill(root.current, svg);
    root.current.firstElementChild?.setAttribute("role", "img");
  }, [svg]);
  useLayoutEffect(() => {
    if (!root.current) return;
    root.current.onclick = ({ target }): void => {
      const tip = (target as Element).closest("circle")?.getAttribute("aria-label");
      if (tip) onPoint?.(tip.split("\n")[0]);
    };
  }, [onPoint]);
  return (
    <figure class="report picture" data-chart={name}>
      <h2>
        {title} {mark && <span class="mark">{mark}</span>}
      </h2>
      <div ref={root} />
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

/** Charts are drawn in steps of this many pixels, so that resizing the window asks for few. */
const WIDTH_STEP = 40;

/** The width at which to draw a chart for the element that is given the ref. */
export function useChartWidth(): [RefObject<HTMLDivElement | null>, number | undefined] {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState<number>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidth(Math.min(Math.max(WIDTH_STEP * Math.round(contentRect.width / WIDTH_STEP), 320), 1400)),
    );
    if (element.current) observer.observe(element.current);
    return (): void => observer.disconnect();
  }, []);
  return [element, width];
}
