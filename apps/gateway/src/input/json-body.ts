import { LonglineError, messageOf } from "@longline/core";
import { invalidInput } from "./invalid-input.ts";
import { LIMITS } from "./limits.ts";

/** Reads a body of at most `maxBytes` as JSON, whatever its Content-Type: `curl -d` calls it a form. */
export async function readJson(request: Request, maxBytes: number): Promise<{ text: string; value: unknown }> {
  const text = decode(await readBytes(request, maxBytes));
  if (text.trim() === "") throw notJson("it is empty");
  checkShape(text);
  try {
    return { text, value: JSON.parse(text) };
  } catch (error) {
    throw notJson(messageOf(error));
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

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw notJson("it is not UTF-8 text");
  }
}

/** Runs before parsing: deep nesting would overflow the stack, and millions of `{}` would fill the heap. */
function checkShape(text: string): void {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === "]" || char === "}") depth--;
    else if (char === "[" || char === "{" || char === ",") {
      if (char !== "," && ++depth > LIMITS.jsonDepth) throw refusal(`is nested deeper than ${LIMITS.jsonDepth} levels`);
      if (++values > LIMITS.jsonValues) throw refusal(`holds more than ${LIMITS.jsonValues} values`);
    }
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

const refusal = (problem: string) => invalidInput([{ path: [], message: `The body ${problem}.` }]);

const notJson = (reason: string) =>
  invalidInput([{ path: [], message: `The body is not valid JSON: ${reason}.` }], "invalid_json");
