import type { z } from "zod";
import type { GatewayContext } from "../http/api.ts";
import { invalidInput, type Path } from "../input/invalid-input.ts";
import { readJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";

// No outside client shapes these requests, so they are read strictly: a misspelt rule must not pass for a set one.

export function parseStrictly<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: (issue) => (issue.input === undefined ? "is required" : undefined) });
  if (parsed.success) return parsed.data;
  throw invalidInput(parsed.error.issues.map(({ path, message }) => ({ path: path as Path, message })));
}

export async function readBody<Schema extends z.ZodType>(c: GatewayContext, schema: Schema): Promise<z.output<Schema>> {
  return parseStrictly(schema, (await readJson(c.req.raw, LIMITS.bodyBytes)).value);
}

export const readQuery = <Schema extends z.ZodType>(c: GatewayContext, schema: Schema) =>
  parseStrictly(schema, c.req.query());
