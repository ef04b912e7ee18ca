import type { z } from "zod";

// Short ways to write the JSON Schema of an answer.

export type Schema = z.core.JSONSchema.JSONSchema;
export type Fields = Record<string, Schema>;

export const string: Schema = { type: "string" };
export const integer: Schema = { type: "integer" };
export const boolean: Schema = { type: "boolean" };
export const uuid: Schema = { type: "string", format: "uuid" };
export const time: Schema = { type: "string", format: "date-time" };

export const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
export const listOf = (items: Schema): Schema => ({ type: "array", items });
export const mapOf = (values: Schema): Schema => ({ type: "object", additionalProperties: values });
export const among = (...names: string[]): Schema => ({ type: "string", enum: names });
export const either = (...schemas: Schema[]): Schema => ({ anyOf: schemas });
export const orNull = (schema: Schema) => either(schema, { type: "null" });
export const noted = (schema: Schema, description: string): Schema => ({ ...schema, description });

export function object(required: Fields, optional: Fields = {}): Schema {
  const names = Object.keys(required);
  return { type: "object", properties: { ...required, ...optional }, ...(names.length > 0 && { required: names }) };
}

export const fieldsOf = (schema: Schema) => (schema.properties ?? {}) as Fields;

export const failed: Schema = { type: "boolean", const: false };

export const success = (required: Fields, optional: Fields = {}) =>
  object({ success: { type: "boolean", const: true }, ...required }, { ...optional, warning: string });

export const withData = (data: Schema) => success({ data });

// A symbol, so that `JSON.stringify` leaves it out.
const COMPONENT = Symbol("component");

/** A reference to `schema`, which the OpenAPI document then lists once, under `name`. */
export const named = (name: string, schema: Schema): Schema => ({ ...ref(name), [COMPONENT]: { [name]: schema } });

/** The named schemas that `value` refers to, at any depth. */
export function namedSchemasIn(value: unknown): Fields {
  if (typeof value !== "object" || value === null) return {};
  const own = COMPONENT in value ? (value[COMPONENT] as Fields) : {};
  return Object.assign({}, own, ...[...Object.values(value), ...Object.values(own)].map(namedSchemasIn));
}
