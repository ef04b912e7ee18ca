import { z } from "zod";
import { ScrapeFields } from "../firecrawl/scrape-options.ts";
import { type Fields, fieldsOf, ref, type Schema } from "../http/json-schema.ts";
import { completeFields } from "./request-fields.ts";

/** Turns the schemas that validate requests into JSON Schema, and gathers what they share in `components`. */
export function createRequestSchemas() {
  const components: Fields = {};
  function shared(name: string, schema: Schema): Schema {
    components[name] = schema;
    return ref(name);
  }

  function convert(schema: z.ZodType, name = ""): Schema {
    const { $schema: _, ...json } = z.toJSONSchema(schema, { io: "input", override: dropUnstatedBounds });
    return completeFields(json, name, shared);
  }

  const scrapeOptions = convert(ScrapeFields);
  const scrapeNames = Object.keys(fieldsOf(scrapeOptions));
  shared("ScrapeOptions", scrapeOptions);

  function body(name: string, schema: z.ZodType): Schema {
    const json = convert(schema, name);
    const fields = fieldsOf(json);
    if (!scrapeNames.every((option) => option in fields)) return shared(name, json);
    const own = Object.entries(fields).filter(([field]) => !scrapeNames.includes(field));
    return shared(name, { allOf: [{ ...json, properties: Object.fromEntries(own) }, ref("ScrapeOptions")] });
  }

  function query(schema: z.ZodType) {
    const json = convert(schema);
    return Object.entries(fieldsOf(json)).map(([name, field]) => ({
      name,
      in: "query",
      ...(json.required?.includes(name) && { required: true }),
      schema: field,
    }));
  }

  return { components, body, query };
}

function dropUnstatedBounds({ jsonSchema }: { jsonSchema: Schema }): void {
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format === "uuid") delete jsonSchema.pattern;
}
