import { fold } from "./fold.js";

/** English, German, French, Spanish, Portuguese, Italian, Dutch, Swedish, Polish, Turkish, Russian and Indonesian. */
const MONTHS = [
  "january januar jänner janvier enero janeiro gennaio januari styczeń stycznia ocak январь января",
  "february februar février febrero fevereiro febbraio februari luty lutego şubat февраль февраля",
  "march märz maerz mrz mars marzo março maart mrt marzec marca mart март марта maret",
  "april avril abril aprile kwiecień kwietnia nisan апрель апреля",
  "may mai mayo maio maggio mei maj maja mayıs май мая",
  "june juni juin junio junho giugno czerwiec czerwca haziran июнь июня",
  "july juli juillet julio julho luglio lipiec lipca temmuz июль июля",
  "august août agosto augustus augusti sierpień sierpnia ağustos август августа agustus",
  "september septembre septiembre setiembre setembro settembre wrzesień września eylül сентябрь сентября",
  "october oktober octobre octubre outubro ottobre październik października ekim октябрь октября",
  "november novembre noviembre novembro listopad listopada kasım ноябрь ноября",
  "december dezember décembre diciembre dezembro dicembre grudzień grudnia aralık декабрь декабря desember",
];

/** Every name cut to three letters or more. 0 where two months share the abbreviation, as with "jui". */
const ABBREVIATIONS = new Map<string, number>();
MONTHS.forEach((names, index) => {
  for (const name of fold(names).split(" ")) {
    for (let length = 3; length <= name.length; length++) {
      const known = ABBREVIATIONS.get(name.slice(0, length)) ?? index + 1;
      ABBREVIATIONS.set(name.slice(0, length), known === index + 1 ? known : 0);
    }
  }
});

/** The month that a folded word names, from 1, or 0. */
export function monthNamed(word: string): number {
  return ABBREVIATIONS.get(word) ?? 0;
}

/** Folded words that may stand in a date and say nothing: weekdays and particles. */
export const FILLER = new RegExp(
  "^(?:de|del|of|the|den|r|г|st|nd|rd|th|er|mo|di|mi|do|fr|sa|so|" +
    "(?:mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son|lun|mar|mer|jeu|ven|dim|mie|jue|vie|sab|dom|seg|ter|qua|qui|" +
    "sex|feira|pon|wto|sro|czw|pia|sob|nie|gio)[a-z]{0,9}|(?:星期|周).|[月火水木金土日](?:曜日)?)$",
);
