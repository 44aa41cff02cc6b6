import { expect, it } from "vitest";
import { checkReadOptions } from "../../../src/prices/read/options.js";

it.each([
  [{ dateFormat: "DD/MM/YYYY" }, { order: "dmy" }],
  [{ dateFormat: "%b %d, %Y" }, { order: "mdy" }],
  [{ dateFormat: "ISO" }, { order: "ymd" }],
  [{ dateFormat: "excel" }, { order: undefined }],
  [{ decimal: "Dot" }, { mark: "." }],
  [{ decimal: "," }, { mark: "," }],
  [{ skipBad: 1 }, { skipBad: 1 }],
])("takes %o", async (given, settings) => {
  expect(await checkReadOptions(given)).toMatchObject(settings);
});

it("passes over null, and keys that it does not declare", async () => {
  expect(await checkReadOptions({ sheet: null, theta: 0.3 })).toEqual({});
});

it.each([
  [{ ticker: " " }, "invalid-option", "ticker"],
  [{ decimal: ";" }, "invalid-option", "decimal"],
  [{ dateFormat: "soon" }, "invalid-option", "dateFormat"],
  [{ encoding: "klingon" }, "invalid-option", "encoding"],
  [{ ticker: "A", tickerColumn: "2" }, "conflicting-options", "ticker"],
])("refuses %o", async (given, code, option) => {
  await expect(checkReadOptions(given)).rejects.toMatchObject({ name: "InputError", code, option });
});
