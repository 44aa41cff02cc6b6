import { percent } from "../core/text.js";
import { FIRM_SHARE, LUCKY_SHARE } from "../study/stability/standing.js";

/** To print beside the standings of a study of stability. */
export const STANDING_NOTE = `Firm: picked in ${percent(FIRM_SHARE, 0)} of the resamples or more. Luck: in under ${percent(LUCKY_SHARE, 0)}.`;
