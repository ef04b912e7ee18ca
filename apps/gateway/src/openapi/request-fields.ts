import { JOB_EVENTS } from "@longline/core";
import { FORMATS, SCREENSHOT_FORMATS } from "../firecrawl/content-options.ts";
import { ENRICHED_FORMATS } from "../firecrawl/enrich-options.ts";
import { UNBUILT_FIELDS } from "../firecrawl/unbuilt-options.ts";
import { EXTRACT_EVENTS } from "../firecrawl/webhook.ts";
import {
  among,
  either,
  type Fields,
  fieldsOf,
  listOf,
  noted,
  object,
  orNull,
  ref,
  type Schema,
  string,
} from "../http/json-schema.ts";
import { LIMITS } from "../input/limits.ts";
import { MONITOR_EVENTS } from "../monitors/webhook.ts";
import { eventNameOf } from "../reader/webhooks/fields.ts";

// `pollTimeout` is the Reader SDK's own setting, which it sends along.
const LEFT_OUT = new Set([...Object.keys(UNBUILT_FIELDS), "pollTimeout"]);
const FORMAT_NAMES = [...FORMATS, ...SCREENSHOT_FORMATS, ...ENRICHED_FORMATS];
const NEVER_BARE = ["attributes", "question", "query", "highlights"];
const READER_EVENTS = JOB_EVENTS.map(eventNameOf);

const FORMAT_NOTE =
  "`json` takes `schema` or `prompt`, `question` takes `question`, `highlights` takes `query`, and `changeTracking` takes `modes`, `tag`, `schema` and `prompt`";
const TARGET_NOTE =
  "A scrape needs `urls`, a crawl `url` and a search `queries`. `scrapeOptions` cannot hold `llmApiKey`, `baseUrl` or `zeroDataRetention`";

/** The webhook's schema, by the body's name. A body that is not listed has the webhook of a crawl or a batch. */
const WEBHOOKS: Record<string, [name: string, events: readonly string[]]> = {
  ExtractRequest: ["ExtractWebhook", EXTRACT_EVENTS],
  NewMonitor: ["MonitorWebhook", MONITOR_EVENTS],
  MonitorChanges: ["MonitorWebhook", MONITOR_EVENTS],
};

const withFields = (schema: Schema, fields: Fields): Schema => ({
  ...schema,
  properties: { ...fieldsOf(schema), ...fields },
});
const events = (names: readonly string[]): Schema => ({ ...listOf(among(...names)), minItems: 1 });

/** A name, alone or as the `type` of an object. */
function typed(item: Schema): Schema {
  const type = among(...(fieldsOf(item).type?.enum ?? []).map(String).filter((name) => !LEFT_OUT.has(name)));
  return either(type, withFields(item, { type }));
}

/**
 * Zod cannot see what a preprocess, a transform or a refinement accepts, so those fields of the object `schema` are
 * completed here. `shared` stores a component and gives its reference.
 */
export function completeFields(
  schema: Schema,
  owner: string,
  shared: (name: string, schema: Schema) => Schema,
): Schema {
  const inner = (part: Schema) => completeFields(part, owner, shared);

  function webhook(field: Schema): Schema {
    if ("secret" in fieldsOf(field)) return withFields(field, { events: events(READER_EVENTS) });
    const [name, names] = WEBHOOKS[owner] ?? ["Webhook", JOB_EVENTS];
    return shared(name, either(string, withFields(field, { events: events(names), metadata: object({}) })));
  }

  function format(item: Schema): Schema {
    const bare = among(...FORMAT_NAMES.filter((name) => !NEVER_BARE.includes(name)));
    const full = { ...withFields(inner(item), { type: among(...FORMAT_NAMES) }), required: ["type"] };
    return shared("Format", noted(either(bare, full), FORMAT_NOTE));
  }

  function complete(name: string, field: Schema): Schema {
    const item = (field.items ?? {}) as Schema;
    if (name === "urls") return { ...field, items: string };
    if (name === "scrapeOptions") return ref("ScrapeOptions");
    if (name === "actions") return { ...field, items: shared("Action", item) };
    if (name === "parsers") return { ...field, items: shared("Parser", either(among("pdf"), item)) };
    if (name === "events") return events([...READER_EVENTS, eventNameOf("creditLow")]);
    if (name === "formats" && item.type === "object") return { ...field, items: format(item) };
    if (name === "sources" || name === "categories") return { ...field, items: typed(item) };
    if (name === "jsonOptions" || name === "extract") return shared("JsonOptions", inner(field));
    if (name === "webhook") return webhook(field);
    // JSON Schema has no flag for ignoring case.
    if (name === "country") return { ...field, pattern: "^[A-Za-z]{2}(-generic)?$" };
    if (name === "schema" || name === "jsonSchema") {
      return shared("DataSchema", noted(either(object({}), string), "JSON Schema, as an object or as its text"));
    }
    if (name === "targets") {
      const items = shared("MonitorTarget", noted(inner(item), TARGET_NOTE));
      return { ...field, items, minItems: 1, maxItems: LIMITS.monitorTargets };
    }
    return field.properties ? inner(field) : field;
  }

  const fields = Object.entries(fieldsOf(schema))
    .filter(([name]) => !LEFT_OUT.has(name))
    .map(([name, field]) => {
      const isRemovable = owner === "MonitorChanges" && (name === "webhook" || name === "goal");
      return [name, isRemovable ? orNull(complete(name, field)) : complete(name, field)];
    });
  return { ...schema, properties: Object.fromEntries(fields) };
}
