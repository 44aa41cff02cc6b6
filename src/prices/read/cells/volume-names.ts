import { ADJUSTED, keyOf, UNADJUSTED, UNIT_SUFFIX } from "./header-names.js";

/** Header names for how much was traded, written as in `VOCABULARY`. Earlier names are preferred. */
const VOLUME_NAMES = {
  /** Numbers of shares. */
  shares: `volume, volumes, share volume, shares traded, traded shares, no of shares, volume shares, px volume,
    trading volume, trade volume, traded volume, daily volume, accumulated volume, acvol uns, dlyvol, cshtrd, dnshrtrd, mnshrtrd, vol,
    total traded quantity, traded quantity, ttl trd qnty, tottrdqty, ttltradgvol, ch tot traded qty, no of shrs,
    quantity, qty, volumen, handelsvolumen, stücke, stuecke, stück, umsatz stück, titres échangés, quantité, títulos,
    quantidade, quatot, volumi, quantità, wolumen, wol, volym, volum, aantal, hacim, hac, miktar, объём, όγκος, kl,
    khối lượng, ปริมาณ, الحجم, נפח, 成交量, 成交量股, 交易量, 成交股數, 成交股数, 出来高, 出来高株, 売買高, 거래량`,
  /** Money, in the units of the price. */
  amount: `dollar volume, dollar vol, traded value, value traded, trading value, total traded value, turnover value,
    dlyprcvol, dnvaltrd, mnvaltrd, tottrdval, ttltrfval, ch tot traded val, capitaux, controvalore, volume financeiro, efectivo,
    wartość obrotu, 成交额, 成交額, 成交金额, 成交金額, 売買代金, 거래대금`,
  /** Shares for one vendor, and money, thousands of it or a rate for another. */
  unsure: `total volume, shares, turnover, total turnover, net turnov, umsatz, obrót, obroty, omsättning, omzet, оборот,
    amount, value`,
} as const;

export interface VolumeName {
  kind: keyof typeof VOLUME_NAMES | "adjustedShares";
  /** The lower, the more telling. */
  rank: number;
}

const NAMES = new Map<string, VolumeName>(
  Object.entries(VOLUME_NAMES)
    .flatMap(([kind, names]) => names.split(",").map((name) => [keyOf(name), kind as VolumeName["kind"]] as const))
    .map(([key, kind], rank) => [key, { kind, rank }]),
);

/** "$ Volume", "USD Volume". */
const CURRENCY_FIRST = /^(?:\p{Sc} ?|(?:USD|EUR|GBP)[ _])/u;

/** What a header such as "Vol.", "Adj. Volume" or "Turnover (USD)" counts, if it counts trading. */
export function volumeNameOf(header: string): VolumeName | undefined {
  // A ticker such as VO.L would spell a name without its point.
  if (header.includes("%") || /^\^|^[A-Z\d]{1,6}[.=-][A-Z]{1,3}$/.test(header)) return undefined;
  // Polygon and Alpaca write only the initial.
  if (header === "v") return NAMES.get("vol");
  const bare = header.replace(/^\d\w?\. |^TR\./, "");
  const withoutUnit = bare.replace(UNIT_SUFFIX, "").replace(CURRENCY_FIRST, "");
  const key = keyOf(withoutUnit).replace(UNADJUSTED, "");
  const name = NAMES.get(key);
  // "Value (USD)" may be a price or a holding, whereas "Turnover (USD)" leaves no doubt.
  if (name) return withoutUnit === bare || /^(?:value|amount)$/.test(key) ? name : { ...name, kind: "amount" };
  const unadjusted = withoutUnit === bare ? NAMES.get(key.replace(ADJUSTED, "")) : undefined;
  return unadjusted?.kind === "shares" ? { kind: "adjustedShares", rank: NAMES.size + unadjusted.rank } : undefined;
}
