import { cleanText, compileChunkPattern, compilePathPattern, LonglineError } from "@longline/core";
import { checkSelector, checkXpath } from "@longline/pipeline";
import { z } from "zod";
import { among, string } from "../http/json-schema.ts";
import { LIMITS } from "./limits.ts";
import { isObject } from "./parse-input.ts";

// The kinds of field that every dialect shares.

export const flag = z.boolean({ error: "must be true or false" });

export function whole(min: number, max: number) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.int({ error, abort: true }).min(min, { error }).max(max, { error });
}

/** A whole number in a query string. */
export function wholeText(min: number) {
  const error = `must be a whole number, ${min} or more`;
  return z
    .string()
    .regex(/^\d{1,15}$/, { error })
    .transform(Number)
    .refine((count) => count >= min, { error });
}

export const textUpTo = (chars: number) =>
  z
    .string()
    .max(chars, { error: `must have at most ${chars} characters`, abort: true })
    .refine((value) => value === cleanText(value), { error: "must not hold a NUL or a lone surrogate", abort: true });

export const text = textUpTo(LIMITS.textChars);

/** An entry that is not even a string is one more invalid URL, not a fault of the whole list. */
export const urlList = z.array(z.unknown().meta(string));

/** A bare name stands for `{type: name}`. The OpenAPI document offers `bareNames` in that form. */
export const typed = <Schema extends z.ZodType>(bareNames: readonly string[], schema: Schema) =>
  z
    .preprocess((given) => (typeof given === "string" ? { type: given } : given), schema)
    .meta({ shorthand: among(...bareNames) });

/** Items past the limit are not looked at, so an overlong list is refused as cheaply as a full one is read. */
export function list<Item extends z.ZodType>(item: Item) {
  return z.preprocess(
    (value) => (Array.isArray(value) ? value.slice(0, LIMITS.listItems + 1) : value),
    z.array(item).max(LIMITS.listItems, `must have at most ${LIMITS.listItems} items`),
  );
}

type Check = (value: string) => string | null;

const checked = (problemWith: Check) =>
  text.superRefine((value, context) => {
    const message = problemWith(value);
    if (message !== null) context.addIssue({ code: "custom", message });
  });

/** Blank strings, which forms leave behind, are not checked. */
const unlessBlank = (problemWith: Check) => checked((value) => (value.trim() === "" ? null : problemWith(value)));

function charsIn(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce((sum: number, entry) => sum + charsIn(entry), 0);
}

/** Checking a selector or a pattern compiles it on the event loop, so the total size is checked first. */
export function bounded<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value, context) => {
    if (charsIn(value) > LIMITS.listChars) context.addIssue(`must have at most ${LIMITS.listChars} characters in all`);
    return value;
  }, schema);
}

/** Strings that `problemWith` finds no fault in. Blank ones are dropped. */
const checkedList = (problemWith: Check) =>
  bounded(list(unlessBlank(problemWith))).transform((items) => items.filter((value) => value.trim() !== ""));

const validAs =
  (kind: string, reasonAgainst: Check): Check =>
  (value) => {
    const reason = reasonAgainst(value);
    return reason === null ? null : `"${value}" is not a valid ${kind}: ${reason}`;
  };

const compiles =
  (compile: (pattern: string) => unknown): Check =>
  (pattern) => {
    try {
      compile(pattern);
      return null;
    } catch (error) {
      if (error instanceof LonglineError) return error.message;
      throw error;
    }
  };

const problemWithSelector = validAs("CSS selector", checkSelector);

export const selector = unlessBlank(problemWithSelector);
export const selectors = checkedList(problemWithSelector);
export const xpath = unlessBlank(validAs("XPath", checkXpath));
export const pathPatterns = checkedList(compiles(compilePathPattern));
export const chunkPattern = checked(compiles(compileChunkPattern));

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]{1,256}$/;
const HEADER_VALUE = /^[\t -~\u0080-\uffff]*$/;

const headerValue = z
  .string()
  .max(LIMITS.headerChars, `must have at most ${LIMITS.headerChars} characters`)
  .regex(HEADER_VALUE, "must not hold line breaks or other control characters")
  .refine((value) => value.isWellFormed(), "must not hold a lone surrogate");

export const headers = z
  .preprocess(
    (value) => {
      if (!isObject(value)) return value;
      const given = Object.entries(value).filter(([, item]) => item !== null);
      return Object.fromEntries(given.slice(0, LIMITS.headers + 1));
    },
    z
      .record(z.string().regex(HEADER_NAME), headerValue, {
        error: ({ code }) =>
          code === "invalid_key" ? "is not a valid header name" : "must map header names to strings",
      })
      .refine((map) => Object.keys(map).length <= LIMITS.headers, `must have at most ${LIMITS.headers} headers`),
  )
  .meta({ component: "Headers" });

export const languageTag = z.string().regex(/^[A-Za-z]{1,8}([-_][A-Za-z\d]{1,8}){0,7}$/, "must be a tag such as en-GB");

/** Clients fill in large numbers to mean "no limit", so those are clamped. */
export const concurrency = z
  .int({ error: "must be a whole number, 1 or more" })
  .min(1)
  .transform((count) => Math.min(count, LIMITS.concurrency));
