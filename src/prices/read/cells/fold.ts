const UNDECOMPOSED: Record<string, string> = { ł: "l", ø: "o", ß: "ss", đ: "d", ı: "i", æ: "ae" };

/** Lower case without accents, so that "Zamknięcie" and "ZAMKNIECIE" are one word. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  if (!/[^ -~]/.test(lower)) return lower;
  return lower
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{Cf}]/gu, "")
    .normalize("NFC")
    .replace(/[łøßđıæ]/g, (letter) => UNDECOMPOSED[letter]);
}
