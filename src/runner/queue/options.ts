import { numberOption, SECONDS } from "../../core/option-types.js";

export const QUEUE_OPTIONS = {
  timeout: numberOption(SECONDS, {
    help: "give up after this long without Redis or a worker",
    placeholder: "seconds",
    default: 30,
  }),
};
