/** In tenths of a token, and on the high side: English has about four letters to a token, and a Han character may take two. */
function weightOf(code: number): number {
  if (code >= 0x800) return 15;
  if (code >= 0x80) return 8;
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  return isLetter || code === 32 ? 3 : 7;
}

export function estimateTokens(text: string): number {
  let tenths = 0;
  for (let at = 0; at < text.length; at++) tenths += weightOf(text.charCodeAt(at));
  return Math.ceil(tenths / 10);
}

/** Best first: before a heading, between paragraphs, lines, sentences and words. */
const BOUNDARIES = [/\n(?=#{1,6} )/g, /\n\n/g, /\n/g, /[.!?] |[。！？]/g, / /g];

/** As much of the start as fits, ending at the best Markdown boundary that keeps more than half of that. */
export function headWithin(text: string, maxTokens: number): string {
  let end = 0;
  for (let tenths = 0; end < text.length; end++) {
    tenths += weightOf(text.charCodeAt(end));
    if (tenths > maxTokens * 10) break;
  }
  if (end === text.length) return text;
  const most = headOfChars(text, end);
  for (const boundary of BOUNDARIES) {
    const last = [...most.matchAll(boundary)].at(-1);
    if (last && last.index > end / 2) return most.slice(0, last.index + last[0].length);
  }
  return most;
}

/** Never ends inside a surrogate pair. */
export function headOfChars(text: string, maxChars: number): string {
  return text.slice(0, (text.codePointAt(maxChars - 1) ?? 0) > 0xffff ? maxChars - 1 : maxChars);
}
