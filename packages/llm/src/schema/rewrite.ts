import type { JsonSchema } from "@longline/core";
import { isRecord, mapValues } from "../values.ts";

const HOLD_DATA = ["const", "default", "enum", "example", "examples", "dependentRequired"];
const HOLD_NAMED_SCHEMAS = [
  "properties",
  "patternProperties",
  "definitions",
  "$defs",
  "dependentSchemas",
  "dependencies",
];

/** A copy with every subschema changed, from the leaves up. Unknown keywords are entered, as a `$ref` may lead there. */
export function rewrite(
  schema: JsonSchema,
  change: (node: JsonSchema) => JsonSchema,
  leave: string[] = [],
): JsonSchema {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    return isRecord(value) ? rewrite(value, change, leave) : value;
  };
  return change(
    mapValues(schema, (value, key) => {
      if (HOLD_DATA.includes(key) || leave.includes(key)) return value;
      return HOLD_NAMED_SCHEMAS.includes(key) && isRecord(value) ? mapValues(value, visit) : visit(value);
    }),
  );
}

/** Rewrites the keywords of draft 4 and OpenAPI as current JSON Schema. */
export function modernise(schema: JsonSchema): JsonSchema {
  return rewrite(schema, ({ $schema, $async, id, nullable, ...node }) => {
    for (const [exclusive, bound] of [
      ["exclusiveMinimum", "minimum"],
      ["exclusiveMaximum", "maximum"],
    ] as const) {
      if (node[exclusive] === true && bound in node) node[exclusive] = node[bound];
      else if (typeof node[exclusive] === "boolean") delete node[exclusive];
    }
    if (nullable !== true) return node;
    if (!node.type) return { anyOf: [node, { type: "null" }] };
    if (Array.isArray(node.enum)) node.enum = [...new Set([...node.enum, null])];
    return { ...node, type: [...new Set([node.type, "null"].flat())] };
  });
}

/**
 * A schema that requires nothing, for one part of a long text, so that the model need not invent what the part lacks.
 */
export function relax(schema: JsonSchema): JsonSchema {
  return rewrite(
    schema,
    ({ required, dependentRequired, dependencies, minItems, minProperties, contains, minContains, oneOf, ...node }) =>
      // With nothing required, a value may fit several alternatives.
      oneOf ? { anyOf: oneOf, ...node } : node,
    ["not", "if"],
  );
}
