// biome-ignore-all lint/suspicious/noControlCharactersInRegex: servers send them
import { notHttp } from "./faults.ts";
import { type Field, type Head, USUAL_KEEP_ALIVE_MS } from "./types.ts";

const REGULAR_STATUS_LINE = /^HTTP\/1\.([01]) (\d{3})(?: |$)/;
const ANY_STATUS_LINE = /^\S*[ \t]*(\d*)/;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
// `trim` would also take the byte 0xA0, which ends many a character in UTF-8.
const isBlank = (character: string | undefined) => character === " " || character === "\t";
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]/;
const CONTROLS = new RegExp(CONTROL, "g");
// A request must reach the server before its time for the connection is up.
const KEEP_ALIVE_MARGIN_MS = 2_000;

export interface ParsedHead extends Head {
  isChunked: boolean;
  /** 0 if the server will close the connection, or if anything in the head is irregular. */
  keepAliveMs: number;
}

/** Reads a head as Chromium does. Throws only if the status or the body's length cannot be known. */
export function parseHead(text: string): ParsedHead {
  const [statusLine = "", ...lines] = text.split(/\r\n|\n|\r/);
  const regular = REGULAR_STATUS_LINE.exec(statusLine);
  const status = Number(regular?.[2] ?? (ANY_STATUS_LINE.exec(statusLine)?.[1] || 200));
  if (status < 100 || status > 999) throw notHttp("its status is not a number of three digits");

  const { fields, isRegular } = readFields(lines);
  const hasControls = CONTROL.test(text);
  const { lengths, coding, connection, keepAlive } = framingFields(fields);
  const isChunked = /\bchunked\b/i.test(coding);
  const length = isChunked ? undefined : lengthOf(lengths);

  const isHttp11 = regular?.[1] === "1";
  const isPlainlyFramed = isChunked
    ? isHttp11 && lengths.length === 0 && coding.toLowerCase() === "chunked"
    : coding === "" && lengths.length === (length === undefined ? 0 : 1);
  const staysOpen = !/\bclose\b/i.test(connection) && (isHttp11 || /\bkeep-alive\b/i.test(connection));
  const isTrusted = regular !== null && isRegular && !hasControls && isPlainlyFramed;
  return {
    status,
    fields: hasControls ? fields.flatMap(withoutControls) : fields,
    length,
    isGuessed: !regular,
    isChunked,
    keepAliveMs: isTrusted && staysOpen ? keepAliveMsOf(keepAlive) : 0,
  };
}

/** Joins folded lines, and drops those that have no valid name. */
function readFields(lines: string[]) {
  const fields: Field[] = [];
  let isRegular = true;
  let last: Field | undefined;
  for (const line of lines) {
    if (line === "") continue;
    if (isBlank(line[0])) {
      isRegular = false;
      if (last) last[1] = last[1] ? `${last[1]} ${trimmed(line)}` : trimmed(line);
      continue;
    }
    const colon = line.indexOf(":");
    const name = trimmed(line.slice(0, Math.max(colon, 0)));
    last = TOKEN.test(name) ? [name, trimmed(line.slice(colon + 1))] : undefined;
    if (last) fields.push(last);
    if (!last || name.length !== colon) isRegular = false;
  }
  return { fields, isRegular };
}

function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  return text.slice(start, end);
}

function framingFields(fields: Field[]) {
  const found = { lengths: [] as string[], coding: "", connection: "", keepAlive: "" };
  for (const [written, value] of fields) {
    const name = written.toLowerCase();
    if (name === "content-length") for (const item of value.split(",")) found.lengths.push(trimmed(item));
    else if (name === "transfer-encoding") found.coding += found.coding ? `,${value}` : value;
    else if (name === "connection") found.connection += `,${value}`;
    else if (name === "keep-alive") found.keepAlive = value;
  }
  return found;
}

/** A length that is no number counts as none, so the body ends with the connection. */
function lengthOf(lengths: string[]): number | undefined {
  const numbers = lengths.filter((text) => /^\d{1,18}$/.test(text)).map(Number);
  if (numbers.some((number) => number !== numbers[0])) throw notHttp("it gave two different Content-Lengths");
  return numbers[0];
}

function keepAliveMsOf(keepAlive: string): number {
  const seconds = /timeout=(\d+)/i.exec(keepAlive)?.[1];
  return seconds ? Math.max(0, Number(seconds) * 1_000 - KEEP_ALIVE_MARGIN_MS) : USUAL_KEEP_ALIVE_MS;
}

/** As in a browser, a cookie with a control character is not set, and one in a URL is escaped. */
function withoutControls([name, value]: Field): Field[] {
  if (/^set-cookie$/i.test(name) && CONTROL.test(value)) return [];
  return [[name, trimmed(value.replace(CONTROLS, (byte) => (/^location$/i.test(name) ? encodeURI(byte) : " ")))]];
}
