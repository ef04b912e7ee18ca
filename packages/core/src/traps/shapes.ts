import { looksRandom, withoutParameters, withoutVisitParts } from "../visit-parts.ts";
import { isMonthName } from "./date-names.ts";

// The shapes of URLs that a site can make without end. A shape alone leaves no page out: what the pages give decides.

/** `token` is a random value or a return address in the query. `counter` is a number whose meaning is unknown. */
export type TrapKind = "year" | "month" | "day" | "paging" | "counter" | "filter" | "repeat" | "token";

export interface Shape {
  kind: TrapKind;
  /** What the URLs of one calendar or one list have in common. */
  family: string;
  /** A calendar's year, or the number of a list's page. */
  number?: number | undefined;
}

export const isCalendar = (kind: TrapKind): boolean => kind === "year" || kind === "month" || kind === "day";

const nameOf = (parameter: string) => parameter.split("=", 1)[0] ?? "";
const textOf = (parameter: string) => parameter.slice(nameOf(parameter).length + 1);
const addressOf = ({ host, pathname, search }: URL) => host + pathname.replace(/\/$/, "") + search;

const NAMES_A_RECORD =
  /^(p|t|n|nr|no|num|number|item|product|sku|slug|title|name|article|post|doc|file|key|v|lang|hl|version|.*id)$/i;
const NAMES_A_PAGE =
  /^(page|paged|pg|pagenum(ber)?|pageno|page_?(no|num|nr|index)|currentpage|seite|pagina|strona|strana|sida|sayfa|offset|start|limitstart|skip|from|pagen_\d+|.+[_-]page)$/i;
const NAMES_A_DATE =
  /^(?:.*[_.[-])?(y|yr|year|jahr|anno?|annee|jaar|rok|month|mo|monat|mois|mese?|maand|week|wk|woche|kw|semaine|semana|day|tag|jour|dia|date|datum|fecha|time|timestamp|ts|cal\w*)\]?$/i;
const NAMES_A_FACET =
  /^(sort\w*|order(_?by)?|dir(ection)?|filter.*|facet.*|fq|f\[.*|(f|attr\w*?|opt\w*?|prop\w*?|feature)[_[]?\d+\]?|refine\w*|colou?rs?|sizes?|brands?|material|rating|(m(in|ax)_?)?price.*|in_?stock|per_?page|page_?size|product_list_\w+|pref[nv]\d|farbe|groesse|marke|preis|tri|couleur|taille|orden|talla)$/i;
const FACET_IN_PATH = /\/(filters?|sort(-?by)?|order-?by|colou?r|size|brand|material|price)[-_/=:][^/]+/gi;

const YEAR = "[12]\\d{3}";
const [MONTH, DAY] = ["(?:0?[1-9]|1[0-2])", "(?:0?[1-9]|[12]\\d|3[01])"];
const VIEW = "(?:/(?:list|month|week|day|print|ical|feed|index\\.\\w+))?(?:\\.\\w{3,4})?/?$";
const DATES: [TrapKind, string][] = [
  [
    "day",
    `(${YEAR})(?:[-/._]${MONTH}[-/._]${DAY}(?:T[\\d:.Z]+)?|[-/]?(?:w|kw|week[-/]?)\\d\\d?|/(?:1[3-9]|[2-5]\\d)|[01]\\d[0-3]\\d)`,
  ],
  ["day", `${DAY}[-/.]${DAY}[-/.](${YEAR})`],
  ["month", `(${YEAR})(?:[-/._]${MONTH}|0[1-9]|1[0-2])`],
  ["month", `${MONTH}[-/.](${YEAR})`],
  ["year", "(1[6-9]\\d\\d|2[0-2]\\d\\d)"],
];
const IN_PATH = DATES.map(([kind, date]) => [kind, new RegExp(`[/_-]${date}${VIEW}`, "i")] as const);
const IN_QUERY = DATES.map(([kind, date]) => [kind, new RegExp(`^${date}$`, "i")] as const);
const BY_MONTH_NAME = new RegExp(
  `[/_=-](?:(${YEAR})[/-](\\p{L}{3,12})|(\\p{L}{3,12})[/-](${YEAR}))(?:/\\d\\d?)?/?$`,
  "u",
);
const NAMES_A_CALENDAR =
  /[ck]alend|agenda|event|termin|veranstalt|schedule|booking|programm?|archi[vw]|year|month|week|day/i;

function dateInPath(path: string): Omit<Shape, "family"> | undefined {
  if (!/[12]\d{3}/.test(path)) return undefined;
  const named = BY_MONTH_NAME.exec(path);
  if (named && isMonthName(named[2] ?? named[3] ?? "")) return { kind: "month", number: Number(named[1] ?? named[4]) };
  for (const [kind, pattern] of IN_PATH) {
    const match = pattern.exec(path);
    // A bare number is more often a record's.
    const isBare = match && !/\d\D+\d/.test(match[0]);
    if (match && (!isBare || NAMES_A_CALENDAR.test(path))) return { kind, number: Number(match[1]) };
  }
  return undefined;
}

function dateInQuery({ searchParams }: URL): Omit<Shape, "family"> | undefined {
  let date: Omit<Shape, "family"> | undefined;
  let smallNumbers = 0;
  let hasCounter = false;
  for (const [name, value] of searchParams) {
    const isNamed = NAMES_A_DATE.test(name);
    if (!isNamed && NAMES_A_RECORD.test(name)) continue;
    const [kind, pattern] = IN_QUERY.find(([, each]) => each.test(value)) ?? [];
    if (!isNamed && NAMES_A_PAGE.test(name) && /^\d+$/.test(value)) continue;
    if (kind) date ??= { kind, number: Number(pattern?.exec(value)?.[1]) };
    else if (/^\d\d?$/.test(value) || (isNamed && isMonthName(value))) smallNumbers++;
    // `?week=-3`, a timestamp, or a year that has run out of the usual range.
    hasCounter ||= !kind && isNamed && name.toLowerCase() !== "tag" && /^-?\d+$/.test(value);
  }
  if (date?.kind === "year" && smallNumbers > 0) return { ...date, kind: smallNumbers > 1 ? "day" : "month" };
  return date ?? (hasCounter ? { kind: "month" } : undefined);
}

export function calendarOf(url: URL): Shape | undefined {
  const date = dateInPath(url.pathname) ?? (url.search ? dateInQuery(url) : undefined);
  if (!date) return undefined;
  const family = addressOf(withoutVisitParts(url))
    .slice(url.host.length)
    .replace(/\p{L}{3,}/gu, (word) => (isMonthName(word) ? "0" : word))
    .replace(/-?\d+/g, "#");
  return { ...date, family: `calendar ${url.host}${family}` };
}

const PAGE_IN_PATH = /[/_-](?:page|seite|pagina|strona|sida)[/_-]?(\d+)(?:\.\w{3,4})?\/?$/i;
const isPageNumber = (parameter: string) => NAMES_A_PAGE.test(nameOf(parameter)) && /^-?\d+$/.test(textOf(parameter));
/** `?p=7` is a page of a list on some sites, and a post on others. */
const mayBePageNumber = (parameter: string) => isPageNumber(parameter) || /^p=\d+$/.test(parameter);

export function pagingOf(url: URL): Shape | undefined {
  const parameter = url.search ? url.search.slice(1).split("&").find(mayBePageNumber) : undefined;
  const number = parameter ? textOf(parameter) : PAGE_IN_PATH.exec(url.pathname)?.[1];
  if (number === undefined) return undefined;
  const list = addressOf(withoutParameters(withoutVisitParts(url), mayBePageNumber));
  return { kind: "paging", family: `paging ${list.replace(PAGE_IN_PATH, "")}`, number: Number(number) };
}

const LAST_NUMBER = /(?:(?<=[/=])-)?\d+(?=\D*$)/;

/** The URLs that differ only in their last number, such as `/diary?w=7` and `/diary?w=8`. */
export function counterOf(url: URL): Shape | undefined {
  const address = addressOf(withoutVisitParts(url)).slice(url.host.length);
  const pattern = address.replace(LAST_NUMBER, "#");
  return pattern === address ? undefined : { kind: "counter", family: `counter ${url.host}${pattern}` };
}

/** How often the commonest segment, or parameter with its value, is repeated. */
export function repeatsIn({ pathname, search }: URL): number {
  const segments = pathname.split("/").filter((segment) => /\D/.test(segment));
  const parts = search ? [...segments, ...search.slice(1).split(/[&?]/).filter(Boolean)] : segments;
  if (parts.length < 2) return 0;
  return Math.max(...Array.from(Map.groupBy(parts, (part) => part).values(), (same) => same.length)) - 1;
}

export const repeatOf = (url: URL): Shape => ({ kind: "repeat", family: `repeat ${url.host}` });

const NAMES_A_RETURN = /next|return|redir|back|continue|dest|goto|from|refer|came|origin|target|^u(rl|enc)?$|^r(ef)?$/i;

function isToken(parameter: string): boolean {
  const [name, value] = [nameOf(parameter), textOf(parameter)];
  if (NAMES_A_RETURN.test(name) && /^(\/|%(25)*2F|https?(:|%))/i.test(value)) return true;
  if (NAMES_A_RECORD.test(name) || /hash|sig|cursor|after|before|page/i.test(name)) return false;
  return (
    (/^[\w-]{12,}$/.test(value) && looksRandom(value)) || /^(_|r|rnd|rand\w*|nocache|cb)=[\d.]{5,}$/.test(parameter)
  );
}

export function tokenOf(given: URL): Shape | undefined {
  if (!given.search) return undefined;
  const url = withoutVisitParts(given);
  const bare = withoutParameters(url, isToken);
  return bare === url ? undefined : { kind: "token", family: `token ${addressOf(bare)}` };
}

export const isFacetName = (name: string): boolean => NAMES_A_FACET.test(name);

/** The choices in a URL that may be a filter's: not what names a record, and not the number of the page. */
export function choicesOf(given: URL): [name: string, value: string][] {
  const url = withoutVisitParts(given);
  const inPath = Array.from(url.pathname.matchAll(FACET_IN_PATH), ([whole, name = ""]): [string, string] => [
    name,
    whole.slice(name.length + 2),
  ]);
  const inQuery = [...url.searchParams].filter(([name]) => !NAMES_A_RECORD.test(name) && !NAMES_A_PAGE.test(name));
  return [...inPath, ...inQuery].flatMap(([name, value]) =>
    value.split(/[,|+~]/).map((one): [string, string] => [name, one]),
  );
}

export const hasFacetInPath = (url: URL): boolean => url.pathname.search(FACET_IN_PATH) >= 0;

export function filterOf(given: URL): Shape {
  const isChoice = (parameter: string) => !NAMES_A_RECORD.test(nameOf(parameter));
  const url = withoutParameters(withoutVisitParts(given), isChoice);
  const list = url.pathname.replace(PAGE_IN_PATH, "").replace(FACET_IN_PATH, "").replace(/\/$/, "");
  return { kind: "filter", family: `filter ${url.host}${list}${url.search}` };
}

/** Every family that a URL may be counted in. */
export function familiesOf(url: URL): string[] {
  const filter = choicesOf(url).length > 0 ? filterOf(url) : undefined;
  const repeat = repeatsIn(url) > 0 ? repeatOf(url) : undefined;
  return [calendarOf(url), pagingOf(url), counterOf(url), tokenOf(url), filter, repeat].flatMap(
    (shape) => shape?.family ?? [],
  );
}
