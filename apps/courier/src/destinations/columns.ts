import { type Document, type ListedResult, withoutLogin } from "@longline/core";

/** A `json` column holds JSON text in both formats, so that its type is the same whatever its values are. */
export type ColumnType = "text" | "json" | "integer" | "timestamp" | "texts";

/** A timestamp is ISO text. */
export type Value = string | number | string[] | null;

interface Source {
  jobId: string;
  result: ListedResult;
  page: Partial<Omit<Document, "metadata">>;
  metadata: Partial<Document["metadata"]>;
}

interface Column {
  name: string;
  type: ColumnType;
  read(source: Source): Value;
}

const column = (name: string, type: ColumnType, read: (source: Source) => Value | undefined): Column => ({
  name,
  type,
  read: (source) => read(source) ?? null,
});

// A page's own meta tags are lists when it repeats them.
const asText = (value: unknown) => (value === undefined || value === null ? null : String(value));
const text = (name: string, read: (source: Source) => unknown) =>
  column(name, "text", (source) => asText(read(source)));
const json = (name: string, read: (source: Source) => unknown) =>
  column(name, "json", (source) => {
    const value = read(source);
    return value === undefined || value === null ? null : JSON.stringify(value);
  });

const checkedAt = ({ outcome, at }: ListedResult) => (outcome === "unchanged" ? at?.toISOString() : undefined);

/** In a document of an earlier release, these names may be a page's own meta tags, which are never numbers. */
const provenanceIn = ({ result, metadata }: Source) =>
  typeof metadata.crawlDepth === "number" ? metadata : result.provenance;

/** Every part has all of these, whatever its job asked for. Users' queries name them, so add but never rename. */
export const COLUMNS: Column[] = [
  text("url", ({ result }) => withoutLogin(result.url)),
  text("custom_id", ({ result }) => result.label?.customId),
  json("custom", ({ result }) => result.label?.custom),
  text("outcome", ({ result }) => result.outcome),
  column("status_code", "integer", ({ result }) => result.statusCode),
  text("final_url", ({ metadata }) => metadata.url),
  text("title", ({ metadata }) => metadata.title),
  text("description", ({ metadata }) => metadata.description),
  text("language", ({ metadata }) => metadata.language),
  text("content_type", ({ metadata }) => metadata.contentType),
  text("markdown", ({ page }) => page.markdown),
  text("content_hash", ({ result, metadata }) => metadata.contentHash ?? result.contentHash),
  column("fetched_at", "timestamp", ({ result, metadata }) => metadata.fetchedAt ?? checkedAt(result)),
  text("error", ({ result, metadata }) => result.failure?.message ?? metadata.error),
  text("error_code", ({ result }) => result.failure?.code),
  text("warning", ({ page }) => page.warning),
  text("html", ({ page }) => page.html),
  text("raw_html", ({ page }) => page.rawHtml),
  text("plain_text", ({ page }) => page.plainText),
  column("links", "texts", ({ page }) => page.links),
  column("images", "texts", ({ page }) => page.images),
  json("attributes", ({ page }) => page.attributes),
  json("chunks", ({ page }) => page.chunks),
  text("screenshot", ({ page }) => page.screenshot),
  json("actions", ({ page }) => page.actions),
  json("json", ({ page }) => page.json ?? page.extract),
  text("summary", ({ page }) => page.summary),
  text("answer", ({ page }) => page.answer),
  text("highlights", ({ page }) => page.highlights),
  json("change_tracking", ({ page }) => page.changeTracking),
  json("llm_usage", ({ page }) => page.llmUsage),
  json("format_errors", ({ page }) => page.formatErrors),
  json("metadata", ({ result, metadata }) => (result.json === null ? null : metadata)),
  text("job_id", ({ jobId }) => jobId),
  column("crawl_depth", "integer", (source) => provenanceIn(source)?.crawlDepth),
  text("linked_from", (source) => provenanceIn(source)?.linkedFrom),
];

/** In the order of `COLUMNS`. */
export function valuesOf(jobId: string, result: ListedResult): Value[] {
  const page: Partial<Document> = result.json === null ? {} : JSON.parse(result.json);
  // Files outlive the job, and are read by others than its caller.
  if (page.metadata) page.metadata.sourceURL = withoutLogin(page.metadata.sourceURL);
  const source = { jobId, result, page, metadata: page.metadata ?? {} };
  return COLUMNS.map(({ read }) => read(source));
}
