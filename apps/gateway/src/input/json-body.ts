import { hash } from "node:crypto";
import { LonglineError, messageOf } from "@longline/core";
import { createByteBudget } from "../http/byte-budget.ts";
import { invalidInput } from "./invalid-input.ts";
import { LIMITS } from "./limits.ts";

const HEAP_PER_BODY_BYTE = 8;

interface Json {
  text: string;
  value: unknown;
}

/** Reads a body of at most `maxBytes` as JSON, whatever its Content-Type: `curl -d` calls it a form. */
export async function readJson(request: Request, maxBytes: number): Promise<Json> {
  return parseJson(await openBody(request, maxBytes).readAll());
}

/** Reads a body, and lets `work` use it. */
export type BodyReader = <Result>(request: Request, work: (json: Json) => Promise<Result>) => Promise<Result>;

export const readSmallBody: BodyReader = async (request, work) => work(await readJson(request, LIMITS.bodyBytes));

/** Undefined for an empty body, which some clients send with a JSON content type. */
export async function readJsonIfAny(request: Request): Promise<unknown> {
  const bytes = await openBody(request, LIMITS.bodyBytes).readAll();
  return bytes.length === 0 ? undefined : parseJson(bytes).value;
}

/** For one gateway's batches. A body over the usual limit waits for memory, and holds that until its work is done. */
export function createLargeBodyReader(): BodyReader {
  const budget = createByteBudget({ totalBytes: LIMITS.heldBodyBytes, maxWaitMs: LIMITS.uploadWaitMs });
  const maxBytes = LIMITS.batchBodyBytes;

  return async (request, work) => {
    const body = openBody(request, maxBytes);
    if (await body.endsWithin(LIMITS.bodyBytes)) return work(parseJson(await body.readAll()));
    // Short URLs cost far more as objects than as text.
    const bytes = Math.min((body.declaredBytes ?? maxBytes) * HEAP_PER_BODY_BYTE, LIMITS.heldBodyBytes);
    return budget.spend(bytes, request.signal, () => body.readAll().then(parseLarge).then(work));
  };
}

/** The text is only compared with that of a repeated request, so its digest is kept instead. */
const parseLarge = (bytes: Uint8Array): Json => ({ text: hash("sha256", bytes), value: parseJson(bytes).value });

export function parseJson(bytes: Uint8Array, subject = "The body"): Json {
  const text = decode(bytes, subject);
  if (text.trim() === "") throw notJson(subject, "it is empty");
  checkShape(text, subject);
  try {
    return { text, value: JSON.parse(text) };
  } catch (error) {
    throw notJson(subject, messageOf(error));
  }
}

/** Refuses, unread, a body that says it is too large. */
function openBody(request: Request, maxBytes: number) {
  const tooLarge = () =>
    new LonglineError("payload_too_large", `The body is larger than this route's limit of ${maxBytes / 2 ** 20} MiB.`);

  const declared = request.headers.get("content-length");
  const declaredBytes = declared === null ? undefined : Number(declared);
  if (declaredBytes !== undefined && declaredBytes > maxBytes) throw tooLarge();

  const chunks: Uint8Array[] = [];
  let bytes = 0;

  /** Reads only until the body ends or passes `limitBytes`. */
  async function endsWithin(limitBytes: number): Promise<boolean> {
    if (declaredBytes !== undefined) return declaredBytes <= limitBytes;
    // Cancelling would close the connection before a refusal is sent.
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes > limitBytes) return false;
    }
    return bytes <= limitBytes;
  }

  async function readAll(): Promise<Uint8Array> {
    if (declaredBytes !== undefined) return new Uint8Array(await request.arrayBuffer());
    const fits = await endsWithin(maxBytes);
    const taken = chunks.splice(0);
    if (!fits) throw tooLarge();
    return Buffer.concat(taken);
  }

  return { declaredBytes, endsWithin, readAll };
}

function decode(bytes: Uint8Array, subject: string): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw notJson(subject, "it is not UTF-8 text");
  }
}

/** Runs before parsing: deep nesting would overflow the stack, and millions of `{}` would fill the heap. */
function checkShape(text: string, subject: string): void {
  let depth = 0;
  let values = 0;
  let keys = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === ":" && ++keys > LIMITS.jsonKeys)
      throw refusal(subject, `holds more than ${LIMITS.jsonKeys} keys`);
    else if (char === "]" || char === "}") depth--;
    else if (char === "[" || char === "{" || char === ",") {
      if (char !== "," && ++depth > LIMITS.jsonDepth)
        throw refusal(subject, `is nested deeper than ${LIMITS.jsonDepth} levels`);
      if (++values > LIMITS.jsonValues) throw refusal(subject, `holds more than ${LIMITS.jsonValues} values`);
    }
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

const refusal = (subject: string, problem: string) => invalidInput([{ path: [], message: `${subject} ${problem}.` }]);

const notJson = (subject: string, reason: string) =>
  invalidInput([{ path: [], message: `${subject} is not valid JSON: ${reason}.` }], "invalid_json");
