import type { JudgedPage } from "./rating.ts";
import type { Line, Survey } from "./survey.ts";
import { PARAGRAPH, SENTENCE } from "./text-length.ts";
import { LOADING, NEEDS_SCRIPTS } from "./wording/shell.ts";

/** What the quality rules look at, worked out from the page's survey. Texts are lower-case. */
export interface Evidence extends Omit<Survey, "lines"> {
  page: JudgedPage;
  address: URL | null;
  /** The content, less loading messages and requests for JavaScript. */
  lines: Line[];
  prose: number;
  links: number;
  /** The prose below the headings. */
  body: number;
  /** The part of `body` that is in the main region. */
  mainBody: number;
  title: string;
  /** What the page calls itself: the parts of its title, first headings and first line. */
  headlines: string[];
  /** The page's text without its quotations. */
  speech: string;
  /** Whether it shows code, as pages that explain an error do. */
  showsCode: boolean;
  saysLoading: boolean;
  asksForScripts: "openly" | "inNoscript" | undefined;
}

const LONGEST_LINE = 1500;
const LONGEST_HEADLINE = 120;
const HEADINGS_READ = 3;
const QUOTATION = /"[^"]{1,120}"|[“„][^“”]{1,120}[”“]|«[^»]{1,120}»|「[^」]{1,120}」/g;
const HEADLINE_BREAK = /\s[-–—·•/]\s|[|｜:：!！?？。…]|[.,，、](?:\s|$)|，|、/;
const HEADLINE_EDGES = /^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu;
const CODE_TAGS = new Set(["code", "pre", "samp", "kbd"]);

export const isHeading = ({ tag }: Line) => /^h[1-6]$/.test(tag);
const sum = (lines: Line[], part: "prose" | "links") => lines.reduce((total, line) => total + line[part], 0);
export const linksOf = (lines: Line[]) => sum(lines, "links");
const proseOf = (lines: Line[]) => sum(lines, "prose");
export const bodyOf = (lines: Line[]) => proseOf(lines.filter((line) => !isHeading(line)));

export function plain(text: string): string {
  return text
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim()
    .slice(0, LONGEST_LINE)
    .toLowerCase()
    .replaceAll("’", "'");
}

export function headlineParts(text: string): string[] {
  if (text.length > LONGEST_HEADLINE) return [];
  return text
    .split(HEADLINE_BREAK)
    .map((part) => part.replace(HEADLINE_EDGES, ""))
    .filter((part) => part !== "");
}

export function readSurvey(survey: Survey, page: JudgedPage): Evidence {
  const all = survey.lines.map((line) => ({ ...line, text: plain(line.text) }));
  const notices = scriptNotices(all);
  const loading = new Set(all.filter(isLoadingMessage));
  const lines = all.filter((line) => !notices.has(line) && !loading.has(line));

  const title = plain(page.metadata.title ?? "");
  const opening = [
    ...all.filter(isHeading).slice(0, HEADINGS_READ),
    ...lines.filter((line) => line.prose > 0).slice(0, 1),
  ];
  const spoken = all.filter((line) => line.prose > 0).map((line) => line.text);
  return {
    ...survey,
    page,
    address: URL.parse(page.url),
    lines,
    prose: proseOf(lines),
    links: linksOf(lines),
    body: bodyOf(lines),
    mainBody: bodyOf(lines.filter((line) => line.inMain)),
    title,
    headlines: [title, ...opening.filter((line) => line.prose > 0).map((line) => line.text)].flatMap(headlineParts),
    speech: spoken.join("\n").replace(QUOTATION, " "),
    showsCode: survey.contentElements.some(({ name }) => CODE_TAGS.has(name)),
    saysLoading: loading.size > 0,
    asksForScripts: [...notices].some((line) => !line.inNoscript)
      ? "openly"
      : notices.size > 0
        ? "inNoscript"
        : undefined,
  };
}

function scriptNotices(lines: Line[]): Set<Line> {
  const asks = (line: Line) =>
    line.prose > 0 && line.prose < PARAGRAPH && NEEDS_SCRIPTS.test(line.text.replace(QUOTATION, " "));
  const notices = new Set(lines.filter(asks));
  // A short <noscript> that asks for scripts is only a notice. A long one is the page itself, as some forums send it.
  const fallback = lines.filter((line) => line.inNoscript);
  const isAllNotice = fallback.some(asks) && proseOf(fallback.filter((line) => !notices.has(line))) < PARAGRAPH;
  return isAllNotice ? new Set([...notices, ...fallback]) : notices;
}

function isLoadingMessage({ text, prose }: Line): boolean {
  const parts = prose > 0 && prose < SENTENCE ? headlineParts(text) : [];
  return parts.length > 0 && parts.every((part) => LOADING.test(part));
}
