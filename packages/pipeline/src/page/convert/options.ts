import type { ConversionOptions } from "@longline/convert";
import type { Settings } from "@longline/core";
import type { StoredJob } from "@longline/store";

const bySpec = new WeakMap<StoredJob["spec"], Record<"plain" | "discovering", ConversionOptions>>();

/** A job's pages share one object, so a message to a thread copies it once, however many pages it holds. */
export function conversionOptionsOf({ kind, spec }: StoredJob, settings: Settings, discover: boolean) {
  let both = bySpec.get(spec);
  if (!both) {
    const plain = { ...spec.scrape, writer: settings.markdownWriter, hash: kind !== "map", discover: false };
    both = { plain, discovering: { ...plain, discover: true } };
    bySpec.set(spec, both);
  }
  return discover ? both.discovering : both.plain;
}
