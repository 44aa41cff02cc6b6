// danfo makes each column a property of its frame, so that frame["AAPL"] is a Series. A column called "index" or
// "values" then hides the frame's own property, and breaks it. Here such a column keeps its name, and goes without that
// shortcut: frame.column("index") reads it. This is done on danfo's base class, since head(), loc() and the rest each
// build a new frame of that class.

/** The part of danfo's DataFrame that makes the shortcuts: for one column, or for all. */
interface Frame {
  readonly columns: string[];
  $setInternalColumnDataProperty(column?: string): void;
}

/** danfo never reads a frame's `size`, so the sweep's column of that name keeps its shortcut. */
const HARMLESS = ["size"];

/** Returns the function to call with a frame's column names before building it. Columns of other names are untouched. */
export function guardReservedNames(DataFrame: new () => object): (columns: readonly string[]) => void {
  const blank = new DataFrame();
  const guarded = new Set<string>();
  // The exported class extends the one that makes the shortcuts.
  let prototype: Frame = DataFrame.prototype;
  while (!Object.hasOwn(prototype, "$setInternalColumnDataProperty")) prototype = Object.getPrototypeOf(prototype);
  const makeShortcuts = prototype.$setInternalColumnDataProperty;
  prototype.$setInternalColumnDataProperty = function (this: Frame, column?: string): void {
    const names = column ? [column] : this.columns;
    if (!names.some((name) => guarded.has(name))) makeShortcuts.call(this, column);
    else for (const name of names) if (name !== "" && !guarded.has(name)) makeShortcuts.call(this, String(name));
  };
  return (columns) => {
    for (const name of columns) if (name in blank && !HARMLESS.includes(name)) guarded.add(name);
  };
}
