import { numberOption, switchOption, wholeNumbers } from "../core/option-types.js";
import type { OptionsOf, SettingsOf } from "../core/options.js";

/** While it is free, the page's addresses stay good from one start to the next. */
export const USUAL_PORT = 26753;

export const APP_OPTIONS = {
  port: numberOption(wholeNumbers(0, 65535), {
    help: "the port to listen on; 0 is any free one",
    otherwise: `${USUAL_PORT}, or any if that is in use`,
  }),
  open: switchOption({ help: "print the address, and do not open it in the browser", default: true }),
  memory: numberOption(wholeNumbers(0), {
    help: "how many megabytes of prices, returns and correlations to keep between picks",
    placeholder: "megabytes",
    default: 1024,
  }),
};

export type AppOptions = OptionsOf<typeof APP_OPTIONS>;
export type AppSettings = SettingsOf<typeof APP_OPTIONS>;
