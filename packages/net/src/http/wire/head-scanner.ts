import { isHtmlPage } from "../../html.ts";
import { notHttp, strayBytes } from "./faults.ts";
import { type ParsedHead, parseHead } from "./head.ts";
import { MAX_HEAD_BYTES } from "./types.ts";

const [LF, CR] = [10, 13];
const MAX_BLANK_BYTES = 1_024;
// Chromium skips four bytes of anything before the status line.
const STATUS_LINE_START = /^[\s\0]*?[\s\S]{0,4}?(?=HTTP)/i;
const ENOUGH_TO_TELL = "<!doctype html>".length;

const NO_HEAD: ParsedHead = {
  ...{ status: 200, fields: [["content-type", "text/html"]], length: undefined },
  ...{ isGuessed: true, isChunked: false, keepAliveMs: 0 },
};

/** Collects an answer's bytes up to the end of its final head. Interim answers, such as 103, are dropped. */
export function createHeadScanner({ isFirstAnswer }: { isFirstAnswer: boolean }) {
  let lead: Buffer | undefined;
  let parts: string[] = [];
  let totalBytes = 0;
  let isAfterLineFeed = false;
  let isRegular = true;

  /** The bytes from the status line on, once it has begun. */
  function skipToStatusLine(chunk: Buffer): Buffer | "more" | "none" {
    lead = lead ? Buffer.concat([lead, chunk]) : chunk;
    const text = lead.toString("latin1", 0, MAX_BLANK_BYTES + ENOUGH_TO_TELL);
    const skipped = text.startsWith("HTTP") ? "" : STATUS_LINE_START.exec(text)?.[0];
    if (skipped === undefined && text.trim().length < ENOUGH_TO_TELL && lead.length < MAX_BLANK_BYTES) return "more";
    // On a connection that was used before, these bytes belong to another request.
    if (!isFirstAnswer && skipped?.trim() !== "") throw strayBytes();
    if (skipped === undefined && isHtmlPage(text)) return "none";
    if (skipped === undefined) throw notHttp("it sent no status line");
    if (skipped) isRegular = false;
    totalBytes += skipped.length;
    const rest = lead.subarray(skipped.length);
    lead = undefined;
    return rest;
  }

  /** Where the empty line ends, or -1. Lines may end in a bare LF. */
  function endOfHead(bytes: Buffer): number {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF && isAfterLineFeed) return at + 1;
      if (byte !== CR) isAfterLineFeed = byte === LF;
    }
    return -1;
  }

  return {
    /** Gives the head, and the bytes after it, once it is complete. Throws if the answer is not HTTP. */
    push(chunk: Buffer): { head: ParsedHead; rest: Buffer } | undefined {
      for (let rest = chunk; rest.length > 0; ) {
        const bytes = parts.length > 0 ? rest : skipToStatusLine(rest);
        if (bytes === "more") break;
        if (bytes === "none") return { head: NO_HEAD, rest: lead ?? rest };
        const end = endOfHead(bytes);
        const taken = end < 0 ? bytes.length : end;
        totalBytes += taken;
        if (totalBytes > MAX_HEAD_BYTES) throw notHttp(`its headers are over ${MAX_HEAD_BYTES} bytes`);
        parts.push(bytes.toString("latin1", 0, taken));
        if (end < 0) break;

        const head = parseHead(parts.join(""));
        rest = bytes.subarray(end);
        if (head.status >= 200) return { head: isRegular ? head : { ...head, keepAliveMs: 0 }, rest };
        if (head.status === 101) throw notHttp("it switched to another protocol");
        parts = [];
      }
      return undefined;
    },

    /** For a connection that closed early. Small devices leave out the empty line after a redirect's headers. */
    unfinishedRedirect(): ParsedHead | undefined {
      const text = parts.join("");
      return isAfterLineFeed && /^\S+ 30[12378]\b/.test(text) && /^location:/im.test(text)
        ? parseHead(text)
        : undefined;
    },

    /** Whether bytes have come that begin no status line. */
    hasOnlyJunk: () => lead !== undefined && !"HTTP".startsWith(lead.toString("latin1").trim()),
  };
}
