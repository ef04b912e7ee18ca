import { LonglineError, messageOf } from "@longline/core";
import { invalidInput } from "./invalid-input.ts";
import { LIMITS } from "./limits.ts";

/** Reads a body of at most `maxBytes` as JSON, whatever its Content-Type: `curl -d` calls it a form. */
export async function readJson(request: Request, maxBytes: number): Promise<{ text: string; value: unknown }> {
  return parseJson(await readBytes(request, maxBytes));
}

export function parseJson(bytes: Uint8Array, subject = "The body"): { text: string; value: unknown } {
  const text = decode(bytes, subject);
  if (text.trim() === "") throw notJson(subject, "it is empty");
  checkShape(text, subject);
  try {
    return { text, value: JSON.parse(text) };
  } catch (error) {
    throw notJson(subject, messageOf(error));
  }
}

async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = () =>
    new LonglineError("payload_too_large", `The body is larger than this route's limit of ${maxBytes / 2 ** 20} MiB.`);

  const declared = request.headers.get("content-length");
  if (declared !== null) {
    if (Number(declared) > maxBytes) throw tooLarge();
    return new Uint8Array(await request.arrayBuffer());
  }

  const chunks: Uint8Array[] = [];
  let bytes = 0;
  // Cancelling would close the connection before the refusal is sent.
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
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
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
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
