import { LonglineError } from "@longline/core";
import { z } from "zod";
import type { GatewayContext } from "../http/context.ts";
import { whole } from "../input/fields.ts";
import { invalidInput, type Path } from "../input/invalid-input.ts";
import { readJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";

// No outside client shapes these requests, so they are read strictly: a misspelt rule must not pass for a set one.

function parseStrictly<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: (issue) => (issue.input === undefined ? "is required" : undefined) });
  if (parsed.success) return parsed.data;
  throw invalidInput(parsed.error.issues.map(({ path, message }) => ({ path: path as Path, message })));
}

export async function readBody<Schema extends z.ZodType>(c: GatewayContext, schema: Schema): Promise<z.output<Schema>> {
  return parseStrictly(schema, (await readJson(c.req.raw, LIMITS.bodyBytes)).value);
}

export const readQuery = <Schema extends z.ZodType>(c: GatewayContext, schema: Schema) =>
  parseStrictly(schema, c.req.query());

export const TeamQuery = z.strictObject({ teamId: z.guid("must be the id of a team").optional() });

/** Names are printed in terminals, one to a line. */
export const label = z
  .string()
  .trim()
  .regex(/^[^\p{Cc}\p{Cs}]{1,100}$/u, "must be 1 to 100 characters on one line");

export const rate = whole(0, 1_000_000).nullable();

export function idInPath(c: GatewayContext, noun: "team" | "key"): string {
  const id = z.guid().safeParse(c.req.param("id"));
  if (!id.success) throw new LonglineError("not_found", `There is no ${noun} with this id.`);
  return id.data;
}
