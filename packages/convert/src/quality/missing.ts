import { type Evidence, headlineParts, plain } from "./evidence.ts";
import { isSuccess, type QualityRating, rateAs } from "./rating.ts";
import { PARAGRAPH, SENTENCE } from "./text-length.ts";
import { EXPLAINS, MISSING_HEADLINE, MISSING_MENTION, MISSING_SPEECH } from "./wording/missing.ts";

export function findSoft404({ page, headlines, speech, body, links, showsCode }: Evidence): QualityRating | undefined {
  if (!isSuccess(page.status) || showsCode) return undefined;
  const names = headlines.filter((part) => MISSING_HEADLINE.test(part));
  // A bare number may be a room, an episode or an area code.
  const headline = names.find((part) => part !== "404");
  const phrase = MISSING_SPEECH.exec(speech)?.[0];

  let isMissing: boolean;
  if (phrase !== undefined)
    isMissing = names.length > 0 ? body < 3 * PARAGRAPH : body < 1.5 * SENTENCE && links < PARAGRAPH;
  else if (headline !== undefined) isMissing = body < SENTENCE && !EXPLAINS.test(speech);
  else isMissing = names.length > 0 && body + links < SENTENCE / 2;
  return isMissing ? rateAs("soft404", `it says "${headline ?? names[0] ?? phrase}" and little else`) : undefined;
}

const OPENING_PASSAGES = 4;

/** Whether a page that came with an error status says that it is missing. With that status, less will do than above. */
export function saysMissing(passages: string[]): boolean {
  const opening = passages.slice(0, OPENING_PASSAGES).map(plain);
  if (opening.flatMap(headlineParts).some((part) => MISSING_HEADLINE.test(part))) return true;
  const text = plain(passages.join(" "));
  return text.length < 2 * PARAGRAPH && (MISSING_MENTION.test(text) || MISSING_SPEECH.test(text));
}
