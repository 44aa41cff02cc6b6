import { countBits } from "../../graph/graph.js";

/** Two stocks, as indices into the series given, whose returns are nearly the same. */
export interface NearDuplicate {
  a: number;
  b: number;
  correlation: number;
  /** The position of the first return compared. */
  since: number;
}

const LEAST_CORRELATION = 0.97;
const LEAST_MOVES = 30;
const RETURNS_COMPARED = 252;
const WORDS_SCREENED = 5;
/** At a correlation of 0.97, normal returns differ in sign on 8% of days. */
const MOST_OPPOSED = 0.2;

/**
 * Pairs such as share classes, judged on the last year that they share. Correlating every pair would take minutes,
 * so the signs of the latest returns, 32 to a word, are compared first.
 */
export function findNearDuplicates(series: readonly Float64Array[]): NearDuplicate[] {
  const stride = ((series[0]?.length ?? 0) + 31) >>> 5;
  const moved = new Int32Array(series.length * stride);
  const rose = new Int32Array(series.length * stride);
  const lastWord = new Int32Array(series.length);
  series.forEach((prices, stock) => {
    for (let t = 1; t < prices.length; t++) {
      if (!(prices[t] > 0 && prices[t - 1] > 0) || prices[t] === prices[t - 1]) continue;
      moved[stock * stride + (t >>> 5)] |= 1 << t;
      if (prices[t] > prices[t - 1]) rose[stock * stride + (t >>> 5)] |= 1 << t;
      lastWord[stock] = t >>> 5;
    }
  });

  const pairs: NearDuplicate[] = [];
  for (let a = 0; a < series.length; a++) {
    for (let b = a + 1; b < series.length; b++) {
      const last = Math.min(lastWord[a], lastWord[b]);
      let moves = 0;
      let opposed = 0;
      for (let word = Math.max(0, last - WORDS_SCREENED + 1); word <= last; word++) {
        const both = moved[a * stride + word] & moved[b * stride + word];
        moves += countBits(both);
        opposed += countBits(both & (rose[a * stride + word] ^ rose[b * stride + word]));
      }
      if (moves < LEAST_MOVES || opposed > MOST_OPPOSED * moves) continue;
      const { correlation, since } = recentCorrelation(series[a], series[b]);
      if (correlation >= LEAST_CORRELATION) pairs.push({ a, b, correlation, since });
    }
  }
  return pairs;
}

function recentCorrelation(a: Float64Array, b: Float64Array): { correlation: number; since: number } {
  let [count, since, sumX, sumY, sumXX, sumYY, sumXY] = [0, 0, 0, 0, 0, 0, 0];
  for (let t = a.length - 1; t > 0 && count < RETURNS_COMPARED; t--) {
    if (!(a[t] > 0 && a[t - 1] > 0 && b[t] > 0 && b[t - 1] > 0)) continue;
    const x = Math.log(a[t] / a[t - 1]);
    const y = Math.log(b[t] / b[t - 1]);
    count++;
    since = t;
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumYY += y * y;
    sumXY += x * y;
  }
  const spread = Math.sqrt((count * sumXX - sumX * sumX) * (count * sumYY - sumY * sumY));
  return { correlation: (count * sumXY - sumX * sumY) / spread, since };
}
