import type { BodyStyle, Line } from "./lines.ts";

/** Word draws its bullets from the private use area. */
export const BULLET = /^(?:[•●○◦▪▫■□‣⁃∙·➢►✓\ue000-\uf8ff]\s*|[-–*]\s+)(?=\S)/u;
export const NUMBER = /^(\d{1,3})[.)]\s+(?=\S)/;
/** The dots of a table of contents. */
export const LEADER = /(?:\. ?){5,}/;
const LETTER = /^\(?(?:[a-z]|[ivx]{1,4}|\d{1,2})\)\s/;

const endsSentence = ({ text }: Line) => /[\p{STerm}:;]["'”’)\]」]*$/u.test(text.slice(-4));
const startsLow = ({ text }: Line) => /^\p{Ll}/u.test(text);
const hasMarker = ({ text }: Line) => BULLET.test(text) || NUMBER.test(text) || LETTER.test(text);

/** Splits lines into paragraphs, list items and headings. */
export function paragraphsOf(lines: Line[], body: BodyStyle): Line[][] {
  const runs: Line[][] = [];
  for (const [at, line] of lines.entries()) {
    const above = lines[at - 1];
    if (above && isSetClose(above, line, body)) runs.at(-1)?.push(line);
    else runs.push([line]);
  }

  const paragraphs: Line[][] = [];
  for (const run of runs) {
    const right = run.reduce((most, line) => Math.max(most, line.right), -Infinity);
    for (const [at, line] of run.entries()) {
      const open = paragraphs.at(-1);
      const continues = open && (at === 0 ? flowsOver(open, line) : runsOn(open, line, right));
      if (continues) open.push(line);
      else paragraphs.push([line]);
    }
  }
  return paragraphs;
}

const isSameSize = (a: Line, b: Line) => Math.abs(a.size - b.size) <= 0.1 * a.size;

function isSetClose(above: Line, line: Line, body: BodyStyle): boolean {
  const dropEm = (line.y - above.y) / line.size;
  const overlaps = line.left < above.right && line.right > above.left;
  const isClose = dropEm > 0 && dropEm < Math.max(body.leading, 1.15) * 1.14;
  return line.page === above.page && isSameSize(above, line) && overlaps && isClose;
}

/** Whether a sentence goes on at the top of the next column or page. */
function flowsOver(paragraph: Line[], line: Line): boolean {
  const last = paragraph.at(-1);
  if (!last || !isSameSize(last, line) || last.isBold !== line.isBold || endsSentence(last)) return false;
  if (hasMarker(line) || LEADER.test(last.text)) return false;
  const isFull = last.right - last.left > 10 * last.size;
  return (line.page !== last.page || line.y < last.y) && isFull && /^([\p{Ll}\p{Lo}]|\d+ \p{Ll})/u.test(line.text);
}

/** Whether a line that is set close under a paragraph belongs to it. `right` is the column's edge. */
function runsOn(paragraph: Line[], line: Line, right: number): boolean {
  const [first, last] = [paragraph[0], paragraph.at(-1)];
  if (!first || !last || LEADER.test(last.text) || LEADER.test(line.text)) return false;
  if (last.cells.length > 1 && !startsLow(line) && !hasMarker(last)) return false;

  // A line is cut short on purpose when the next one's first word would have fitted on it.
  const wordChars = Math.min(`${line.text} `.indexOf(" "), /^\p{Lo}/u.test(line.text) ? 2 : Infinity);
  const wordWidth = ((line.right - line.left) / line.text.length) * wordChars;
  const room = right - last.right;
  const isShort = room > wordWidth + line.size;

  // A sentence may happen to wrap just before a dash or a number.
  const mayBeProse = /^[-–*\d(a-z]/.test(line.text) && !hasMarker(first) && !isShort && !endsSentence(last);
  const opensList = /^1[.)]/.test(line.text) || Math.abs(line.left - last.left) > line.size;
  if (hasMarker(line) && (!mayBeProse || opensList)) return false;
  if (last.isBold !== line.isBold && !startsLow(line) && (isShort || endsSentence(last))) return false;

  const shiftEm = (line.left - last.left) / line.size;
  if (hasMarker(first)) {
    if (line.left < first.left + 0.3 * line.size && !startsLow(line) && (isShort || endsSentence(last))) return false;
  } else if (shiftEm > 0.8 && endsSentence(last)) return false;

  if (!isShort) return true;
  return !endsSentence(last) && (startsLow(line) || room < 0.3 * (right - last.left));
}
