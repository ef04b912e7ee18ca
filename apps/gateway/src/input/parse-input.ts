import { z } from "zod";
import { invalidInput, nameOf, type Path } from "./invalid-input.ts";

const NAMES_IN_WARNING = 50;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** `render_js` and `renderJs`, or `ignore_invalid_urls` and `ignoreInvalidURLs`, fold to the same text. */
export const foldSpelling = (name: string) => name.replaceAll("_", "").toLowerCase();

/**
 * Validates a body or a query. At every level, `null` and `""` count as absent, snake_case
 * is read as camelCase, and keys that the schema lacks are dropped and named in `warnings`.
 */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  warnings: string[],
): z.output<Schema> {
  if (!isObject(input)) throw invalidInput([{ path: [], message: "The body must be a JSON object." }]);

  const ignored: Path[] = [];
  const parsed = schema.safeParse(tidy(schema, input, [], ignored), {
    error: (issue) => (issue.input === undefined ? "is required" : undefined),
  });
  if (!parsed.success) {
    throw invalidInput(parsed.error.issues.map(({ path, message }) => ({ path: path as Path, message })));
  }

  if (ignored.length > 0) {
    const names = ignored.slice(0, NAMES_IN_WARNING).map(nameOf).join(", ");
    const more = ignored.length > NAMES_IN_WARNING ? ` and ${ignored.length - NAMES_IN_WARNING} more` : "";
    warnings.push(`Unknown or unsupported options were ignored: ${names}${more}.`);
  }
  return parsed.data;
}

/** The value of the first name that is given. A later name for the same option that disagrees gets a warning. */
export function firstGiven<Value>(synonyms: Record<string, Value | undefined>, warnings: string[]): Value | undefined {
  const [first, ...others] = Object.entries(synonyms).filter(([, value]) => value !== undefined);
  if (!first) return undefined;
  for (const [name, value] of others) {
    if (value !== first[1]) warnings.push(`${name} was ignored, because ${first[0]} is also given.`);
  }
  return first[1];
}

function tidy(schema: z.core.$ZodType, value: unknown, path: Path, ignored: Path[]): unknown {
  if (typeof value !== "object") return value;
  if (schema instanceof z.ZodOptional) return tidy(schema.unwrap(), value, path, ignored);
  if (schema instanceof z.ZodPipe) {
    return tidy(schema.in instanceof z.ZodTransform ? schema.out : schema.in, value, path, ignored);
  }
  if (schema instanceof z.ZodUnion) {
    const object = schema.options.find((option) => option instanceof z.ZodObject);
    return object ? tidy(object, value, path, ignored) : value;
  }
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, index) => tidy(schema.element, item, [...path, index], ignored));
  }
  return schema instanceof z.ZodObject && isObject(value) ? tidyObject(schema, value, path, ignored) : value;
}

function tidyObject(schema: z.ZodObject, given: Record<string, unknown>, path: Path, ignored: Path[]) {
  const fields = fieldsOf(schema);
  const isGiven = (value: unknown) => value !== undefined && value !== null && value !== "";
  const tidied: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (!isGiven(value)) continue;
    const field = fields.get(foldSpelling(key));
    const isShadowed = field && key !== field.name && (isGiven(given[field.name]) || field.name in tidied);
    if (!field || isShadowed) ignored.push([...path, key]);
    else tidied[field.name] = tidy(field.schema, value, [...path, field.name], ignored);
  }
  return tidied;
}

type Fields = Map<string, { name: string; schema: z.core.$ZodType }>;
const fieldsBySchema = new WeakMap<z.ZodObject, Fields>();

function fieldsOf(object: z.ZodObject): Fields {
  const fields: Fields =
    fieldsBySchema.get(object) ??
    new Map(Object.entries(object.shape).map(([name, schema]) => [foldSpelling(name), { name, schema }]));
  fieldsBySchema.set(object, fields);
  return fields;
}
