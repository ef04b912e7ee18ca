import type { Api } from "../client/api.ts";
import { oneLine, tell } from "../output.ts";

export const tellFailure = (url: string, reason: string) => tell(oneLine(`${url}: ${reason}`));

export const statusFailure = (statusCode = 0) =>
  statusCode >= 400 ? `The site answered with status ${statusCode}.` : undefined;

/** Names the URLs that gave no page, and counts those that failed. */
export async function reportErrors(api: Api, id: string, kind: string): Promise<number> {
  const { errors, robotsBlocked } = await api.jobs.errors(id);
  for (const url of robotsBlocked) tellFailure(url, "Skipped, as robots.txt asks.");
  for (const { url, error } of errors) tellFailure(url, error);
  // A URL that robots.txt forbids is no failure in a crawl. In a batch it is, as the user named that URL.
  return errors.length + (kind === "batch" ? robotsBlocked.length : 0);
}
