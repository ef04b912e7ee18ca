const LONGEST_NOTICE = 160;

const THINGS =
  "(results?|events?|items?|posts?|products?|entr(y|ies)|articles?|records?|matches|pages|news|stories|data)";
const NOTICES = [
  `(no|0) (\\p{L}+ )?${THINGS}(?!\\p{L})`,
  "no (\\p{L}+ ){1,4}(found|planned|scheduled|listed|booked|to (show|display)|(in|for|on) this)",
  "no more|there (are|were) no |not found|is empty|reached the end|end of (the )?(list|results)",
  "nothing (\\p{L}+ )?(found|here|to (show|see|display)|more|planned|scheduled|on|happen|match|left|yet|this)",
  "keine? (?!kommentar)|nichts|aucun(?!\\p{L}* commentaire)|pas d|ning[uú]n|no hay|no se (han )?encontr|sin (eventos|resultados)",
  "nessun|non ci sono|nenhum|não há|sem (eventos|resultados)|geen |ing(a|en) |ei (tapaht|tulok)|brak |žádn|nincs|niciun",
  "bulunamadı|yok(?!\\p{L})|нет |не найден|немає|δεν υπάρχ|tidak ada|không có|لا توجد|אין ",
];
const SAYS_EMPTY = new RegExp(`(?<![\\p{L}\\d])(${NOTICES.join("|")})|ありません|没有|沒有|暂无|없습니다`, "u");

/** Whether one of these lines, in lower case, is a notice that a list has nothing in it. */
export const saysEmpty = (lines: string[]): boolean =>
  lines.some((line) => line.length < LONGEST_NOTICE && SAYS_EMPTY.test(line));
