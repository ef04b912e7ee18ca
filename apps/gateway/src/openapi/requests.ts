import { z } from "zod";
import type { Operation } from "../http/description.ts";
import { either, type Fields, fieldsOf, orNull, ref, type Schema } from "../http/json-schema.ts";

/**
 * Zod cannot see what a preprocess, a transform or a refinement accepts, so such a field says it with `.meta()`.
 * That takes any keyword of JSON Schema, and these.
 */
interface FieldMeta {
  /** The document lists the schema once under this name, and refers to it elsewhere. */
  component?: string;
  /** A shorter form that is accepted too, such as a URL in place of `{url}`. */
  shorthand?: Schema;
  /** `null` has a meaning of its own here. Elsewhere it counts as absent. */
  nullable?: boolean;
  /** The document leaves this optional field out. */
  hidden?: boolean;
}

declare module "zod" {
  interface GlobalMeta extends FieldMeta {}
}

/** Turns the schemas that validate requests into JSON Schema, and gathers what they share in `components`. */
export function createRequestSchemas() {
  const components: Fields = {};
  function shared(name: string, schema: Schema): Schema {
    components[name] = schema;
    return ref(name);
  }

  /** Replaces the keys of `FieldMeta` with plain JSON Schema, at every depth. */
  function applyMeta({ component, shorthand, nullable, description, ...keywords }: Schema & FieldMeta): Schema {
    const full = mapChildren(
      withoutFields(keywords, (_, field) => field.hidden === true),
      applyMeta,
    );
    const described = { ...(shorthand ? either(shorthand, full) : full), ...(description && { description }) };
    const schema = component ? shared(component, described) : described;
    return nullable ? orNull(schema) : schema;
  }

  function toJsonSchema(schema: z.ZodType): Schema {
    const { $schema: _, ...json } = z.toJSONSchema(schema, { io: "input", override: dropUnstatedBounds });
    return applyMeta(json);
  }

  function body({ name, schema, includes }: Omit<NonNullable<Operation["body"]>, "example">): Schema {
    const json = toJsonSchema(schema);
    if (!includes) return shared(name, json);
    const own = withoutFields(json, (field) => field in includes.shape);
    return shared(name, { allOf: [own, toJsonSchema(includes)] });
  }

  function query(schema: z.ZodType) {
    const json = toJsonSchema(schema);
    return Object.entries(fieldsOf(json)).map(([name, field]) => ({
      name,
      in: "query",
      ...(json.required?.includes(name) && { required: true }),
      schema: field,
    }));
  }

  return { components, body, query };
}

function withoutFields(schema: Schema, isDropped: (name: string, field: Schema) => boolean): Schema {
  if (!schema.properties) return schema;
  const kept = Object.entries(fieldsOf(schema)).filter(([name, field]) => !isDropped(name, field));
  return { ...schema, properties: Object.fromEntries(kept) };
}

/** `schema` with `change` applied to each schema directly inside it. */
function mapChildren(schema: Schema, change: (child: Schema) => Schema): Schema {
  const changed = { ...schema };
  if (schema.properties) {
    const fields = Object.entries(fieldsOf(schema)).map(([name, field]) => [name, change(field)]);
    changed.properties = Object.fromEntries(fields);
  }
  for (const keyword of ["items", "prefixItems", "additionalProperties", "anyOf", "oneOf", "allOf"]) {
    const child = schema[keyword];
    if (typeof child === "object")
      changed[keyword] = Array.isArray(child) ? child.map(change) : change(child as Schema);
  }
  return changed;
}

function dropUnstatedBounds({ jsonSchema }: { jsonSchema: Schema }): void {
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format === "uuid") delete jsonSchema.pattern;
}
