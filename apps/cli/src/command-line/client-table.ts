import type { Command, Group } from "./command.ts";
import { CRAWL_RULE_FLAGS } from "./crawl-rules.ts";
import { FETCH_FLAGS, FETCH_OPTIONS } from "./fetch-options.ts";
import { AS_JSON, JOB_COMMANDS, OUT } from "./jobs-table.ts";
import { MAP_SCOPE_FLAGS, SCOPE_FLAGS, SCOPE_OPTIONS } from "./scope-options.ts";

const MAX_AGE: Command["options"] = {
  "max-age": ["SECONDS", "Accept a cached copy up to this old. Without it, pages are fetched afresh"],
};
const JOB_FIELDS: Command["options"] = {
  name: ["TEXT", 'Name the job, for "longline jobs list --name"'],
  metadata: ["JSON", "Keep this object with the job"],
  "only-changed": ["SERIES", "Give only the pages that have changed since the last run of this series"],
  destination: [
    "WHERE",
    'Have the server write the results to s3://bucket/prefix, or to one of "longline destinations list"',
  ],
  "destination-format": ["FORMAT", "parquet or jsonl (parquet)"],
  "destination-endpoint": ["URL", "The address of an S3 service other than Amazon's (AWS_ENDPOINT_URL)"],
  "destination-region": ["NAME", "The bucket's region (AWS_REGION)"],
  webhook: ["URL", "Post the job's start, pages and end to URL"],
  "webhook-batch-size": ["N", "Put up to N pages in one event (1)"],
};
const DETACH = { detach: 'Print the job\'s id and leave it running on the server, for "longline jobs"' };

const CTRL_C = "Ctrl-C cancels the job and keeps what has been written. Failed pages are named on standard error.";

const DESTINATION = `With --destination, only the place of the manifest is printed, once it is written. A bucket's key is read from
AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and sent to the server.`;

const LISTS = `FILE, or standard input for -, may be text with one URL a line, CSV, TSV, JSON, JSON Lines or a sitemap,
in UTF-8 or UTF-16, plain or gzipped. A row that is not a URL is named by its line, and the rest still run.

  longline batch urls.csv --column website --out pages
  longline map https://example.com | longline batch - > pages.jsonl`;

export const CLIENT_COMMANDS: Group["commands"] = {
  scrape: {
    summary: "Print a page as Markdown",
    args: ["URL"],
    options: { ...MAX_AGE, ...FETCH_OPTIONS },
    flags: FETCH_FLAGS,
    load: async () => (await import("../commands/scrape.ts")).scrape,
  },
  crawl: {
    summary: "Print a site's pages as JSON Lines",
    details: `${DESTINATION}\n\n${CTRL_C}`,
    args: ["URL"],
    options: {
      limit: ["N", "Stop after N pages"],
      ...SCOPE_OPTIONS,
      ...OUT,
      ...MAX_AGE,
      ...FETCH_OPTIONS,
      ...JOB_FIELDS,
    },
    flags: { ...SCOPE_FLAGS, ...CRAWL_RULE_FLAGS, ...FETCH_FLAGS, ...DETACH },
    load: async () => (await import("../commands/crawl.ts")).crawl,
  },
  batch: {
    summary: "Print the pages of a list of URLs as JSON Lines",
    details: `${LISTS}\n\n${DESTINATION}\n\n${CTRL_C}`,
    args: ["FILE"],
    options: {
      ...OUT,
      column: ["NAME", "The column or JSON field with the URLs, by its name or its number from 1"],
      "id-column": ["NAME", "The column with each URL's id, or none. Without it, one named id or customId"],
      "metadata-columns": ["NAMES", "The columns to keep with each URL, with commas between them, or * for all"],
      format: ["FORMAT", "text, csv, json or sitemap. Without it, the content decides"],
      encoding: ["NAME", "The encoding of a file that is not Unicode, such as windows-1252"],
      ...MAX_AGE,
      ...FETCH_OPTIONS,
      ...JOB_FIELDS,
    },
    flags: {
      "dry-run": "Print the URLs that the list holds, and fetch nothing",
      json: "With --dry-run, print JSON Lines, with ids and metadata",
      ...FETCH_FLAGS,
      ...DETACH,
    },
    load: async () => (await import("../commands/batch.ts")).batch,
  },
  map: {
    summary: "Print a site's URLs, one a line",
    args: ["URL"],
    options: {
      limit: ["N", "Stop after N URLs (5000)"],
      search: ["WORDS", "Keep the URLs that match, best first"],
      ...SCOPE_OPTIONS,
      ...FETCH_OPTIONS,
    },
    flags: {
      json: "Print JSON Lines, with titles and descriptions where they are known",
      ...MAP_SCOPE_FLAGS,
      ...CRAWL_RULE_FLAGS,
    },
    load: async () => (await import("../commands/map.ts")).map,
  },
  ...JOB_COMMANDS,
  doctor: {
    summary: "Check this machine, the settings, the server and the key, and say what to mend",
    flags: AS_JSON,
    load: async () => (await import("../commands/doctor.ts")).doctor,
  },
};
