import type { Command, Group } from "./command.ts";

const MAX_AGE: Command["options"] = {
  "max-age": ["SECONDS", "Accept a cached copy up to this old. Without it, pages are fetched afresh"],
};
const OUT: Command["options"] = { out: ["DIR", "Write each page to a Markdown file in DIR instead"] };
const DETACH = { detach: 'Print the job\'s id and leave it running on the server, for "longline jobs"' };
const AS_JSON = { json: "Print the result as JSON" };

const CTRL_C = "Ctrl-C cancels the job and keeps what has been written. Failed pages are named on standard error.";

const LISTS = `FILE, or standard input for -, may be text with one URL a line, CSV, TSV, JSON, JSON Lines or a sitemap,
in UTF-8 or UTF-16, plain or gzipped. A row that is not a URL is named by its line, and the rest still run.

  longline batch urls.csv --column website --out pages
  longline map https://example.com | longline batch - > pages.jsonl`;

const jobs = () => import("../commands/jobs.ts");

export const CLIENT_COMMANDS: Group["commands"] = {
  scrape: {
    summary: "Print a page as Markdown",
    args: ["URL"],
    options: MAX_AGE,
    load: async () => (await import("../commands/scrape.ts")).scrape,
  },
  crawl: {
    summary: "Print a site's pages as JSON Lines",
    details: CTRL_C,
    args: ["URL"],
    options: { limit: ["N", "Stop after N pages"], ...OUT, ...MAX_AGE },
    flags: DETACH,
    load: async () => (await import("../commands/crawl.ts")).crawl,
  },
  batch: {
    summary: "Print the pages of a list of URLs as JSON Lines",
    details: `${LISTS}\n\n${CTRL_C}`,
    args: ["FILE"],
    options: {
      ...OUT,
      column: ["NAME", "The column or JSON field with the URLs, by its name or its number from 1"],
      format: ["FORMAT", "text, csv, json or sitemap. Without it, the content decides"],
      encoding: ["NAME", "The encoding of a file that is not Unicode, such as windows-1252"],
      ...MAX_AGE,
    },
    flags: { "dry-run": "Print the URLs that the list holds, and fetch nothing", ...DETACH },
    load: async () => (await import("../commands/batch.ts")).batch,
  },
  map: {
    summary: "Print a site's URLs, one a line",
    args: ["URL"],
    options: { limit: ["N", "Stop after N URLs (5000)"], search: ["WORDS", "Keep the URLs that match, best first"] },
    flags: { json: "Print JSON Lines, with titles and descriptions where they are known" },
    load: async () => (await import("../commands/map.ts")).map,
  },
  jobs: {
    summary: "Follow and manage the batches and crawls of a running server",
    commands: {
      list: {
        summary: "List jobs, newest first",
        options: {
          status: ["STATUSES", "Any of queued, processing, completed, failed and cancelled, separated by commas"],
          limit: ["N", "List up to N (20)"],
        },
        flags: AS_JSON,
        load: async () => (await jobs()).list,
      },
      watch: {
        summary: "Show a job's progress until it ends",
        details: "Ctrl-C stops watching, and the job goes on.",
        args: ["ID"],
        flags: AS_JSON,
        load: async () => (await jobs()).watch,
      },
      cancel: {
        summary: "Stop a job, keeping its finished pages",
        args: ["ID"],
        load: async () => (await jobs()).cancel,
      },
      retry: { summary: "Fetch a job's failed pages again", args: ["ID"], load: async () => (await jobs()).retry },
      export: {
        summary: "Print a job's results so far as JSON Lines, failures included",
        args: ["ID"],
        options: OUT,
        load: async () => (await jobs()).exportJob,
      },
    },
  },
  doctor: {
    summary: "Check this machine, the settings, the server and the key, and say what to mend",
    flags: AS_JSON,
    load: async () => (await import("../commands/doctor.ts")).doctor,
  },
};
