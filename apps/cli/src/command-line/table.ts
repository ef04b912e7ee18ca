import { ADMIN_COMMANDS } from "./admin-table.ts";
import { CLIENT_COMMANDS } from "./client-table.ts";
import type { Command, Group } from "./command.ts";

const role = (name: "gateway" | "fetcher" | "renderer" | "courier", summary: string): Command => ({
  summary,
  load: async () => (await import("../commands/role.ts")).roleCommand(name),
});

export const LONGLINE: Group = {
  summary: "Longline turns URLs into Markdown",
  commands: {
    ...CLIENT_COMMANDS,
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
