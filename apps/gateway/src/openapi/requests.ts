import { JOB_EVENTS } from "@longline/core";
import { z } from "zod";
import { FORMATS, SCREENSHOT_FORMATS } from "../firecrawl/extract-options.ts";
import { ScrapeFields } from "../firecrawl/scrape-options.ts";
import { UNBUILT_FIELDS } from "../firecrawl/unbuilt-options.ts";
import { eventNameOf } from "../reader/webhooks/fields.ts";
import { among, either, type Fields, fieldsOf, listOf, object, ref, type Schema, string } from "./json-schema.ts";

// `pollTimeout` is the Reader SDK's own setting, which it sends along.
const LEFT_OUT = new Set([...Object.keys(UNBUILT_FIELDS), "pollTimeout"]);
const FORMAT_NAMES = [...FORMATS, ...SCREENSHOT_FORMATS];
const READER_EVENTS = JOB_EVENTS.map(eventNameOf);

const withFields = (schema: Schema, fields: Fields): Schema => ({
  ...schema,
  properties: { ...fieldsOf(schema), ...fields },
});
const events = (names: readonly string[]): Schema => ({ ...listOf(among(...names)), minItems: 1 });

/** Turns the schemas that validate requests into JSON Schema, and gathers what they share in `components`. */
export function createRequestSchemas() {
  const components: Fields = {};
  function shared(name: string, schema: Schema): Schema {
    components[name] = schema;
    return ref(name);
  }

  /** Zod cannot see what a preprocess or a transform accepts, so those fields are completed here. */
  function complete(name: string, field: Schema): Schema {
    const item = (field.items ?? {}) as Schema;
    if (name === "urls") return { ...field, items: string };
    if (name === "scrapeOptions") return ref("ScrapeOptions");
    if (name === "actions") return { ...field, items: shared("Action", item) };
    if (name === "parsers") return { ...field, items: shared("Parser", either(among("pdf"), item)) };
    if (name === "events") return events([...READER_EVENTS, eventNameOf("creditLow")]);
    if (name === "formats" && item.type === "object") {
      const bare = among(...FORMAT_NAMES.filter((format) => format !== "attributes"));
      const full = { ...withFields(item, { type: among(...FORMAT_NAMES) }), required: ["type"] };
      return { ...field, items: shared("Format", either(bare, full)) };
    }
    if (name !== "webhook") return field;
    if ("secret" in fieldsOf(field)) return withFields(field, { events: events(READER_EVENTS) });
    return shared("Webhook", either(string, withFields(field, { events: events(JOB_EVENTS), metadata: object({}) })));
  }

  function convert(schema: z.ZodType): Schema {
    const { $schema: _, ...json } = z.toJSONSchema(schema, { io: "input", override: dropUnstatedBounds });
    const kept = Object.entries(fieldsOf(json)).filter(([name]) => !LEFT_OUT.has(name));
    return { ...json, properties: Object.fromEntries(kept.map(([name, field]) => [name, complete(name, field)])) };
  }

  const scrapeOptions = convert(ScrapeFields);
  const scrapeNames = Object.keys(fieldsOf(scrapeOptions));
  shared("ScrapeOptions", scrapeOptions);

  function body(name: string, schema: z.ZodType): Schema {
    const json = convert(schema);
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
