import {
  calendarOf,
  choicesOf,
  isCalendar,
  isFacetName,
  isMonthName,
  isWeekdayName,
  repeatsIn,
  type Shape,
  tokenOf,
  withoutVisitParts,
} from "@longline/core";
import { hashKey, type Yield } from "@longline/store";
import { saysEmpty } from "./says-empty.ts";
import type { Suspicion } from "./suspects.ts";

// Reduces what a page gives to marks, which the commit looks up among those of the other pages of its family.

export interface Reading {
  url: URL;
  markdown: string;
  /** Those within the crawl's scope. */
  links: URL[];
}

const MOST_MARKS = 300;
const LINK = /(?<!!)\[([^[\]]{0,500})\]\(([^\s()]*(?:\([^\s()]*\)[^\s()]*)*)(?: "[^"\n]*")?\)/g;
const IMAGE = /(!\[[^[\]]{0,500}\])\([^\s)]*\/([^\s/)]*)\)/g;
const CHANCE = /\b\d\d:\d\d:\d\d(\.\d+)?|\b(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{24,}\b|\b\d{13}\b|\b0\.\d{10,}/g;
const WORD = /[\p{L}\p{N}]+/gu;

/** A visitor counter, or the time that the server took. */
const TALLY =
  /^(?=.{0,120}$).*(visit(or|eur|ante|s)|besucher|bezoekers|views|viewed|hits|aufrufe|online|generated|rendered|queries|server time)/;

/** Without the targets of links, which differ from one URL of a page to the next. */
export const textOf = (markdown: string): string => markdown.replace(LINK, "$1");

const linesOf = (text: string) =>
  text
    .toLowerCase()
    .replace(CHANCE, "")
    .split("\n")
    .map((line) => line.replaceAll("\\", "").trim())
    .filter(Boolean);

const withoutTallies = (lines: string[]) => lines.map((line) => (TALLY.test(line) ? line.replace(/\d/g, "") : line));
/** A relative path leads to another folder from each URL of a page that repeats. */
const withoutImageFolders = (text: string) => text.replace(IMAGE, "$1 $2");

const wordsOf = (text: string) => text.match(WORD) ?? [];
const withoutWords = (line: string, isUnwanted: (word: string) => boolean) =>
  wordsOf(line)
    .filter((word) => !isUnwanted(word))
    .join(" ");

/** Each entry is one thing that the page gives, in its spellings. It is new if none of them has been seen. */
function marksOf({ family }: Shape, things: string[][]): string[][] {
  const distinct = [...new Map(things.map((spellings) => [spellings[0], spellings])).values()];
  const rest = distinct.length > MOST_MARKS ? [[distinct.slice(MOST_MARKS).join("\n")]] : [];
  return [...distinct.slice(0, MOST_MARKS), ...rest].map((all) =>
    [...new Set(all)].map((one) => hashKey(`${family} ${one}`)),
  );
}

const DATE =
  /\d{4}\s?[-/.年년]\s?\d\d?(\s?[-/.月월]\s?(\d\d?[日일]?)?)?|\d\d?[-/.](\d\d?[-/.])?\d{4}|(week|woche|kw|semaine|semana|w)\s?-?\d+/g;
const isDayNumber = (word: string) => /^([012]?\d|3[01])(st|nd|rd|th)?$/.test(word);
const DAYS_IN_A_GRID = 28;

/** `lines` lack the labels of the links within the calendar. Such a label may still be an event's title. */
function ofCalendar(shape: Shape, { url }: Reading, lines: string[], targets: string[], labels: string[]): Yield {
  const year = shape.number;
  const inUrl = new Set((url.pathname + url.search).match(/\d+/g)?.map(Number));
  const hasGrid = new Set([...lines, ...labels].flatMap(wordsOf).filter(isDayNumber)).size >= DAYS_IN_A_GRID;
  const isEmpty = saysEmpty(lines);
  const isOwnDate = (word: string) =>
    (year !== undefined && Math.abs(Number.parseInt(word, 10) - year) <= 1) || isMonthName(word) || isWeekdayName(word);
  const isAnyDate = (word: string) => isOwnDate(word) || isDayNumber(word) || inUrl.has(Number(word));
  const withoutDates = (line: string, isDate = isAnyDate) => withoutWords(line.replace(DATE, " "), isDate);

  /** In a sentence, a small number may be a figure or the day of an event, and stays. */
  function undated(line: string): string {
    const bare = withoutDates(line);
    const hasMonth = wordsOf(line).some(isMonthName);
    if (line.startsWith("#") || saysEmpty([line]) || (bare === "" && (hasGrid || hasMonth))) return bare;
    return withoutDates(line, (word) => isOwnDate(word) || (hasMonth && inUrl.has(Number(word))));
  }

  const texts = [...lines.map(undated), ...labels.map((label) => withoutDates(label))].filter(Boolean);
  const namesDate = (line: string) => !line.startsWith("#") && ![wordsOf(line).join(" "), ""].includes(undated(line));
  const yearsAhead = year === undefined ? 0 : year - new Date().getUTCFullYear();
  const isPlainlyDated = hasGrid || !lines.some(namesDate) || yearsAhead > 2 || yearsAhead < -30;
  return {
    marks: marksOf(
      shape,
      [...targets, ...texts].map((thing) => [thing]),
    ),
    isSure: isEmpty || (shape.kind !== "counter" && isPlainlyDated),
    isBeyondReason: yearsAhead > 50 || (isEmpty && yearsAhead > 5),
  };
}

/** "Showing 41-50", on page 5 or at offset 40. */
const withoutOwnRange = (line: string, own: number) =>
  line.replace(/\b(\d+) ?(?:-|–|to|bis) ?(\d+)/g, (range, first, last) =>
    [own, own + 1, (own - 1) * (last - first + 1) + 1].includes(Number(first)) ? "" : range,
  );

/** A page of a list is compared whole, as it costs one row for each. Only its own number is left out. */
function ofPaging(shape: Shape, lines: string[], targets: string[]): Yield {
  const isEmpty = saysEmpty(lines);
  const isNumber = (word: string) => word === String(shape.number) || (isEmpty && /^\d+$/.test(word));
  const [text, links, exact] = marksOf(shape, [
    [`text ${lines.map((line) => withoutWords(withoutOwnRange(line, shape.number ?? 0), isNumber)).join("\n")}`],
    [`links ${targets.join(" ")}`],
    [`exact ${lines.join("\n")}`],
  ]) as [[string], [string], [string]];
  return { marks: [text, links], isSure: isEmpty, exactMark: exact[0], linksMark: links[0] };
}

const COUNT = /\d[\d\s,.–-]*(of \d+ )?(results?|items|products|matches|found|treffer|artikel|résultats?|resultados?)/g;

/**
 * A filter's page repeats what was chosen, and each mix of choices makes new lines of the same words. With one choice,
 * such as `?brand=acme`, it may be a page about that, so any new line counts.
 */
function ofFilter(shape: Shape, { url }: Reading, lines: string[], targets: string[]): Yield {
  const choices = choicesOf(url).filter(([name, value]) => isFacetName(name) || /\D/.test(value));
  const chosen = new Set(wordsOf(choices.flat().join(" ").toLowerCase()));
  const counted = lines.map((line) => wordsOf(line.replace(COUNT, "$2")));
  const marksFor = (things: string[]) =>
    marksOf(
      shape,
      things.map((thing) => [thing]),
    );
  if (choices.length >= 2) {
    return { marks: marksFor([...targets, ...counted.flat().filter((word) => !chosen.has(word))]), isSure: true };
  }
  const texts = counted.map((words) => words.join(" ")).filter(Boolean);
  return { marks: marksFor([...targets, ...texts]), alsoSeen: marksFor(counted.flat()).flat(), isSure: true };
}

/** Such a page may show its own address. Folders that exist may too, so that counts only once they repeat a lot. */
function ofRepeat(shape: Shape, { url, markdown }: Reading, lines: string[], targets: string[]): Yield {
  const address = `${url.pathname} ${[...url.searchParams].flat().join(" ")}`.toLowerCase();
  const inUrl = new Set([...wordsOf(address), ...wordsOf(url.search.toLowerCase())]);
  const isDeep = repeatsIn(url) >= 3;
  const isOwn = (word: string) => (/^\d+$/.test(word) ? isDeep : inUrl.has(word));
  const [text, exact] = marksOf(shape, [
    [`text ${lines.map((line) => withoutWords(line, isOwn)).join("\n")}`],
    [`exact ${linesOf(withoutImageFolders(textOf(markdown))).join("\n")}`],
  ]) as [[string], [string]];
  const links = shape.kind === "token" ? marksOf(shape, [[`links ${targets.join(" ")}`]]) : [];
  const isSure = isDeep || (shape.kind === "token" && /%25/.test(url.search));
  return { marks: [[...text, ...exact], ...links], exactMark: exact[0], isSure, isBeyondReason: repeatsIn(url) >= 4 };
}

export function yieldOf(suspicions: Suspicion[], reading: Reading): Yield {
  const { shape } = suspicions[0] as Suspicion;
  const { url, markdown, links } = reading;
  // A link that carries this page's own address or date is new on every page, whatever the page holds.
  const leadsIn = (link: URL) =>
    suspicions.some(({ ofLink }) => ofLink(link)) ||
    tokenOf(link) ||
    (link.search && calendarOf(link)) ||
    link.href === url.href;
  const inward = new Set(links.filter(leadsIn).map(({ href }) => href));
  const targets = links.flatMap((link) => (inward.has(link.href) ? [] : withoutVisitParts(link).href)).sort();
  // "Next", a page's number or the name of a filter.
  const labels: string[] = [];
  const text = markdown.replace(LINK, (_, label, href) => {
    if (inward.has(href)) labels.push(label.toLowerCase());
    return inward.has(href) ? "" : label;
  });
  const all = linesOf(shape.kind === "repeat" ? withoutImageFolders(text) : text);
  // On a dated or numbered page, such a figure may be the content.
  const lines = shape.kind === "repeat" || shape.kind === "filter" || saysEmpty(all) ? withoutTallies(all) : all;

  if (isCalendar(shape.kind) || shape.kind === "counter") return ofCalendar(shape, reading, lines, targets, labels);
  if (shape.kind === "paging") {
    // A filter that shows only what the list's own pages have shown gives nothing new.
    const filter = suspicions.find((each) => each.shape.kind === "filter")?.shape;
    const shown = filter && ofFilter(filter, reading, lines, targets);
    return {
      ...ofPaging(shape, lines, targets),
      alsoSeen: shown ? [...shown.marks.flat(), ...(shown.alsoSeen ?? [])] : [],
    };
  }
  return (shape.kind === "filter" ? ofFilter : ofRepeat)(shape, reading, lines, targets);
}
