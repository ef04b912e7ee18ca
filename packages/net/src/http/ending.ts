import { LonglineError } from "@longline/core";
import { type BodyLimits, codingsOf, type Decoded, decodeBody, isHtml } from "./body.ts";
import { looksWhole } from "./looks-whole.ts";
import { stopsMidway } from "./stops-midway.ts";
import type { ResponseHeaders } from "./types.ts";
import type { Ending } from "./wire/types.ts";

// Tells a whole page with a faulty ending from one that was cut short.

/** With `silent`, the server went quiet after what looks like the end of a document, and was not waited for. */
export type BodyEnding = Ending | { kind: "silent" };

interface Received {
  status: number;
  headers: ResponseHeaders;
  /** Still compressed. */
  body: Buffer;
  overflowed: boolean;
  ending: BodyEnding;
}

// A deflate stream ends so when its writer has flushed all that it had.
const FLUSH_MARK = Buffer.from([0, 0, 0xff, 0xff]);
const [SPACE, END_OF_TAG] = [0x20, 0x3e];

const DOUBTS = {
  cut: "closed the connection before its answer was complete",
  reset: "broke the connection, and its answer gave no length",
  overrun: "sent more than its Content-Length",
  silent: "fell silent without ending its answer",
  clean: "did not finish the compression of its answer",
};

/** The decoded body, with a warning if it may be incomplete. Throws if it is known to be. */
export async function finishBody(
  reply: Received,
  limits: BodyLimits & { keepsCutBody?: boolean },
): Promise<{ body: Buffer; warning?: string }> {
  const { host, maxBytes, truncate } = limits;
  const { ending } = reply;
  const { body, overflowed, isFinishedStream, error } = await decodeBody(reply, limits);
  if (overflowed && !truncate) {
    throw new LonglineError("response_too_large", `The answer from ${host} is over the limit of ${maxBytes} bytes.`);
  }
  if (overflowed && !error) return { body: body.subarray(0, maxBytes) };
  if ((ending.kind === "clean" && !error) || isFinishedStream) return { body };
  // Pages that stream their parts send `</html>` first, so after a silence it proves less.
  if (ending.kind !== "silent" && looksWhole(body)) return { body };

  const warning = `${host} ${DOUBTS[ending.kind]}, so the end of the page may be missing.`;
  // What an error page says is in its status.
  if (reply.status >= 400 && !overflowed) return { body, warning };
  if (limits.keepsCutBody && !error && ending.kind === "cut") return { body, warning };
  if (ending.kind === "cut" || (ending.kind === "reset" && (error || body.length === 0))) throw ending.error;
  const wasFlushed = body.length > 0 && reply.body.subarray(-FLUSH_MARK.length).equals(FLUSH_MARK);
  if (error && ending.kind !== "silent" && !wasFlushed) throw error;
  // The server has sent all that it meant to, and only HTML would show that with a closing tag.
  const hasSentAll = ending.kind === "clean" || ending.kind === "overrun";
  return hasSentAll && !isHtml(reply.headers) ? { body } : { body, warning };
}

// Done one at a time, because what they inflate is not counted against any page's memory.
let lastCheck: Promise<unknown> = Promise.resolve();

/** Decodes a copy of the chunks that have come so far, and judges it. False if it cannot be decoded at all. */
export function checkCopy(
  { headers, chunks, maxBytes }: { headers: ResponseHeaders; chunks: Buffer[]; maxBytes: number },
  judge: (decoded: Decoded) => boolean,
): Promise<boolean> {
  const limits = { host: "", maxBytes, truncate: false };
  const check = lastCheck
    .then(() => decodeBody({ headers, body: Buffer.concat(chunks), overflowed: false }, limits))
    .then(judge)
    .catch(() => false);
  lastCheck = check;
  return check;
}

export const isWhole = ({ body, overflowed, isFinishedStream }: Decoded) =>
  isFinishedStream || (!overflowed && looksWhole(body));

/** Whether an HTML page has reached its Content-Length in the middle of its text. Most are cleared by their last byte. */
export function stopsInText(headers: ResponseHeaders, chunks: Buffer[]): boolean {
  if (headers["content-encoding"] || chunks.at(-1)?.findLast((byte) => byte > SPACE) === END_OF_TAG) return false;
  return isHtml(headers) && stopsMidway(Buffer.concat(chunks).toString("latin1"));
}

/** Whether bytes beyond the Content-Length may be the rest of this body, as when a server has counted characters. */
export const mayGoOn = (headers: ResponseHeaders, chunks: Buffer[]) =>
  codingsOf(headers).length > 0 || !looksWhole(Buffer.concat(chunks));
