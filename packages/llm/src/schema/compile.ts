import { createRequire } from "node:module";
import { type Context, createContext, Script } from "node:vm";
import { type JsonSchema, LonglineError, messageOf } from "@longline/core";
import type { ErrorObject, Options } from "ajv";
import type { Ajv2019 } from "ajv/dist/2019.js";
import { RE2JS } from "re2js";
import { isRecord } from "../values.ts";
import { modernise, rewrite } from "./rewrite.ts";

/** What is wrong with the value. */
type Validate = (value: unknown) => ErrorObject[];

const CHECK_TIMEOUT_MS = 1_000;
const require = createRequire(import.meta.url);
/** One Ajv for each draft, to check schemas themselves. It keeps nothing of a schema, so all callers can share it. */
const inspectors = new Map<string, Ajv2019>();
const RUN = new Script("run()");
let sandbox: Context | undefined;

/** Throws `invalid_request`. Each schema gets an Ajv of its own, so that one caller's `$id` never meets another's. */
export function compileSchema(given: JsonSchema): Validate {
  const schema = modernise(given);
  const draft = draftOf(schema);
  const Ajv: new (options: Options) => Ajv2019 = require(`ajv/dist/${draft}.js`);
  const inspector = inspectors.get(draft) ?? new Ajv({ strict: false, logger: false });
  inspectors.set(draft, inspector);
  if (!inspector.validateSchema(schema)) {
    throw unusable(inspector.errorsText(inspector.errors?.slice(0, 2), { dataVar: "schema" }));
  }

  const ajv = new Ajv({
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    allErrors: true,
    ownProperties: true,
    inlineRefs: false,
    // Without this, rounding makes 19.99 fail `multipleOf: 0.01`.
    multipleOfPrecision: 8,
    code: { regExp: Object.assign(compilePattern, { code: "compilePattern" }), optimize: false },
  });
  require("ajv-formats")(ajv, { keywords: false });
  try {
    const validate = withinTime(() => {
      // Clears what an earlier try left behind when it timed out.
      ajv.removeSchema();
      return ajv.compile(schema);
    });
    return (value) => (withinTime(() => validate(value)) ? [] : (validate.errors ?? []));
  } catch (error) {
    if (error instanceof LonglineError) throw error;
    const isRef = error instanceof Error && "missingRef" in error;
    throw unusable(
      isRef ? `the $ref "${error.missingRef}" is not in the schema, and none is fetched` : messageOf(error),
    );
  }
}

/** The drafts differ in how they write tuples. Converters often name none, so the keywords decide. */
function draftOf(schema: JsonSchema): string {
  let draft = "2020";
  rewrite(schema, (node) => {
    if (Array.isArray(node.items)) draft = "2019";
    return node;
  });
  return draft;
}

/** RE2 has no lookahead, which zod's pattern for an email address uses. Those patterns rely on the time limit. */
function compilePattern(pattern: string): { test(text: string): boolean } {
  try {
    const regex = RE2JS.compile(RE2JS.translateRegExp(pattern));
    // Ajv tells patterns apart by their text.
    const matcher = { test: (text: string) => regex.matcher(text).find(), toString: () => `re2:${pattern}` };
    return matcher;
  } catch {
    return new RegExp(pattern, /\\[pP]\{|\\u\{/.test(pattern) ? "u" : "");
  }
}

/**
 * Runs with a time limit. A few `$ref`s that each name the next one twice would otherwise block the process for ever.
 */
function withinTime<Result>(run: () => Result, before = process.threadCpuUsage()): Result {
  sandbox ??= createContext({});
  try {
    sandbox.run = run;
    return RUN.runInContext(sandbox, { timeout: CHECK_TIMEOUT_MS });
  } catch (error) {
    const isLate = isRecord(error) && error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    if (!isLate && !(error instanceof RangeError)) throw error;
    // On a busy machine, other processes may have used the time, so a run that got little CPU is repeated.
    if (isLate && process.threadCpuUsage(before).user / 1_000 < CHECK_TIMEOUT_MS / 2) return withinTime(run, before);
    throw unusable("checking a value against it does not end in time. Simplify its references and patterns");
  } finally {
    sandbox.run = undefined;
  }
}

function unusable(reason: string): LonglineError {
  return new LonglineError("invalid_request", `The schema cannot be used: ${reason}.`);
}
