import { grouped } from "./text.js";

/** "1,200" or "10.5": a number of shares, with as many decimals as brokers show. */
export function shareCount(shares: number): string {
  return grouped(shares, 4).replace(/\.?0+$/, "");
}
