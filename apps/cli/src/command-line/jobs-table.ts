import type { Command, Group } from "./command.ts";

export const OUT: Command["options"] = { out: ["DIR", "Write each page to a Markdown file in DIR instead"] };
export const AS_JSON = { json: "Print the result as JSON" };

const jobs = () => import("../commands/jobs.ts");
const series = () => import("../commands/series.ts");
const destinations = () => import("../commands/destinations.ts");

export const JOB_COMMANDS: Group["commands"] = {
  jobs: {
    summary: "Follow and manage the batches and crawls of a running server",
    commands: {
      list: {
        summary: "List jobs, newest first",
        options: {
          status: ["STATUSES", "Any of queued, processing, completed, failed and cancelled, separated by commas"],
          name: ["TEXT", "Only jobs with this name"],
          limit: ["N", "List up to N (20)"],
        },
        flags: AS_JSON,
        load: async () => (await jobs()).list,
      },
      watch: {
        summary: "Show a job's progress until it ends, and its destination is written",
        details: "Ctrl-C stops watching, and the job goes on.",
        args: ["ID"],
        flags: AS_JSON,
        load: async () => (await jobs()).watch,
      },
      pause: { summary: "Let a job start no more requests", args: ["ID"], load: async () => (await jobs()).pause },
      resume: { summary: "Let a paused job go on", args: ["ID"], load: async () => (await jobs()).resume },
      cancel: {
        summary: "Stop a job, keeping its finished pages",
        args: ["ID"],
        load: async () => (await jobs()).cancel,
      },
      retry: {
        summary: "Fetch a job's failed pages again",
        args: ["ID"],
        options: {
          outcome: ["OUTCOMES", "Any of blocked, httpError, lowQuality, failed and untried, separated by commas"],
        },
        load: async () => (await jobs()).retry,
      },
      export: {
        summary: "Print a job's results so far as JSON Lines, failures included",
        details: "A download that is cut is resumed for a minute. After that, the message says how to get the rest.",
        args: ["ID"],
        options: {
          ...OUT,
          outcome: ["OUTCOMES", "Any of ok, unchanged, blocked, httpError, lowQuality, failed and untried"],
          search: ["TEXT", "Only results whose URL has TEXT in it"],
          after: ["SEQUENCE", "Only results stored or replaced after that one. --after=-1 gives all, in that order"],
          skip: ["N", "Leave out the first N, such as the lines of an export that was cut"],
        },
        flags: { gzip: "Print them gzipped" },
        load: async () => (await import("../commands/export.ts")).exportJob,
      },
      skipped: {
        summary: "List examples of the URLs that a crawl left out, and why",
        args: ["ID"],
        options: {
          reason: ["REASON", "One of scope, pattern, depth, limit, robots, duplicate, fileType and trap"],
          limit: ["N", "List up to N of each reason, at most 100 (20)"],
        },
        flags: AS_JSON,
        load: async () => (await jobs()).skipped,
      },
      gone: {
        summary: "Print the URLs that a crawl with --only-changed no longer found, one a line",
        args: ["ID"],
        flags: { json: "Print JSON Lines" },
        load: async () => (await series()).goneOfCrawl,
      },
    },
  },
  series: {
    summary: "Manage what --only-changed remembers",
    commands: {
      list: { summary: "List the team's series", flags: AS_JSON, load: async () => (await series()).list },
      gone: {
        summary: "Print the URLs that any crawl of a series found gone, one a line",
        args: ["NAME"],
        options: { since: ["TIME", "Only those found gone since then, such as 2027-01-31"] },
        flags: { json: "Print JSON Lines, with the time" },
        load: async () => (await series()).gone,
      },
      delete: {
        summary: "Forget a series, so that its next run gives every page",
        args: ["NAME"],
        load: async () => (await series()).remove,
      },
    },
  },
  destinations: {
    summary: "Manage where jobs write their results",
    commands: {
      list: {
        summary: "List the destinations that the operator has set up",
        flags: AS_JSON,
        load: async () => (await destinations()).list,
      },
      retry: {
        summary: "Try a job's failing or abandoned destination again",
        args: ["ID"],
        flags: { "new-keys": "Give it the key in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY" },
        load: async () => (await destinations()).retry,
      },
      abandon: {
        summary: "Give up a job's destination, and erase its keys",
        args: ["ID"],
        load: async () => (await destinations()).abandon,
      },
    },
  },
};
