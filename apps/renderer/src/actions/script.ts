import { Script } from "node:vm";
import { cleanDeep, messageOf } from "@longline/core";
import type { Page } from "playwright-core";
import type { PageWindow } from "./dom.ts";

declare const window: PageWindow;

const MAX_VALUE_CHARS = 5_000_000;
const MAX_VALUE_DEPTH = 64;

/** Runs a caller's script in the page, and gives its value as JSON can hold it. */
export async function executeJavascript(page: Page, script: string): Promise<{ type: string; value: unknown }> {
  const request = { source: sourceOf(script), maxChars: MAX_VALUE_CHARS, maxDepth: MAX_VALUE_DEPTH };
  const { type, json } = await page.evaluate(evaluateToJson, request);
  if (json === null) throw new Error(`its value is over ${MAX_VALUE_CHARS} characters of JSON`);
  return cleanDeep({ type, value: JSON.parse(json) as unknown });
}

/** Callers write an expression, statements whose last gives the value, or a function's body. Each runs once. */
function sourceOf(script: string): string {
  const expression = `(async () => (\n${script.trimEnd().replace(/;$/, "")}\n))()`;
  const body = `(async () => {\n${script}\n})()`;
  // Read as an expression, a lone function would not be declared for the scripts after it.
  const forms = /^\s*(?:async\s+)?function\b/.test(script) ? [script, expression] : [expression, script];
  const source = [...forms, body].find((form) => syntaxErrorIn(form) === undefined);
  if (source === undefined) throw new Error(`SyntaxError: ${syntaxErrorIn(body)}`);
  return source;
}

/** The source is only parsed here, never run. */
function syntaxErrorIn(source: string): string | undefined {
  try {
    new Script(source);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Runs in the page. It evaluates and serialises in one call: a script that navigates away would lose its value. */
async function evaluateToJson({ source, maxChars, maxDepth }: { source: string; maxChars: number; maxDepth: number }) {
  // biome-ignore lint/security/noGlobalEval: running the caller's script in the caller's page is what this action is
  const result: unknown = await globalThis.eval(source);
  const ancestors: object[] = [];
  let chars = 0;

  function plain(value: unknown): unknown {
    chars += typeof value === "string" ? value.length : 1;
    if (chars > maxChars || value === undefined || typeof value === "function") return null;
    if (typeof value === "bigint" || typeof value === "symbol" || value instanceof Error) return String(value);
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof window.Node) return plain(value.outerHTML ?? value.textContent);
    if (value === window) return "[Window]";
    if (ancestors.includes(value)) return "[Circular]";
    if (ancestors.length >= maxDepth) return "[Too deep]";
    ancestors.push(value);
    const copy = contentsOf(value);
    ancestors.pop();
    return copy;
  }

  function contentsOf(value: object): unknown {
    if (!Array.isArray(value) && "toJSON" in value && typeof value.toJSON === "function") return plain(value.toJSON());
    if (Symbol.iterator in value && !(value instanceof Map)) return [...(value as Iterable<unknown>)].map(plain);
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([key, entry]) => [String(key), plain(entry)]));
  }

  const json = JSON.stringify(plain(result));
  return { type: typeof result, json: chars > maxChars || json.length > maxChars ? null : json };
}
