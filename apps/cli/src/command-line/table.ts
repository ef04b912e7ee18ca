import { ADMIN_COMMANDS } from "./admin-table.ts";
import type { Command, Group } from "./command.ts";

const role = (name: "gateway" | "fetcher" | "renderer" | "courier", summary: string): Command => ({
  summary,
  load: async () => (await import("../commands/role.ts")).roleCommand(name),
});

const MAX_AGE: Command["options"] = {
  "max-age": ["SECONDS", "Accept a cached copy up to this old. Without it, pages are fetched afresh"],
};

export const LONGLINE: Group = {
  summary: "Longline turns URLs into Markdown",
  commands: {
    scrape: {
      summary: "Print a page as Markdown",
      args: ["URL"],
      options: MAX_AGE,
      load: async () => (await import("../commands/scrape.ts")).scrape,
    },
    crawl: {
      summary: "Print a site's pages as JSON Lines",
      args: ["URL"],
      options: {
        limit: ["N", "Stop after N pages"],
        out: ["DIR", "Write each page to a Markdown file in DIR instead"],
        ...MAX_AGE,
      },
      load: async () => (await import("../commands/crawl.ts")).crawl,
    },
    ...ADMIN_COMMANDS,
    up: {
      summary: "Run every role, with Postgres and Redis embedded unless their URLs are set",
      load: async () => (await import("../commands/up.ts")).up,
    },
    gateway: role("gateway", "Run the HTTP API alone"),
    fetcher: role("fetcher", "Run a worker that loads pages"),
    renderer: role("renderer", "Run a worker that loads pages in a browser"),
    courier: role("courier", "Run the worker that sends webhooks and does upkeep"),
    migrate: {
      summary: "Bring the database's tables up to date",
      load: async () => (await import("../commands/migrate.ts")).migrate,
    },
  },
};
