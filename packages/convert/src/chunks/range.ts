/** A part of the Markdown. Chunks are cut as ranges, so that no step can change or lose text. */
export interface Range {
  start: number;
  end: number;
}

const SPACE = /\s/;

export const isSpaceAt = (text: string, at: number) => SPACE.test(text.charAt(at));

export const splitsPair = (text: string, at: number) => (text.codePointAt(at - 1) ?? 0) > 0xffff;

export function trim(text: string, { start, end }: Range): Range {
  while (start < end && isSpaceAt(text, start)) start += 1;
  while (end > start && isSpaceAt(text, end - 1)) end -= 1;
  return { start, end };
}
