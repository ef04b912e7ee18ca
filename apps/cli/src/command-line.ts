import { parseArgs } from "node:util";
import { type Environment, messageOf } from "@longline/core";
import { usageError } from "./errors.ts";

export interface Invocation {
  /** The command's one argument, or "" if it takes none. */
  argument: string;
  options: Record<string, string | undefined>;
  environment: Environment;
  stop: AbortSignal;
}

export interface Command {
  summary: string;
  argument?: string;
  /** Each option's name, with the name of its value and what it does. */
  options?: Record<string, [value: string, summary: string]>;
  /** Imports the command only when it runs, so that a client never loads the server. */
  load(): Promise<(invocation: Invocation) => Promise<void>>;
}

const role = (name: "gateway" | "fetcher" | "renderer" | "courier", summary: string): Command => ({
  summary,
  load: async () => (await import("./commands/role.ts")).roleCommand(name),
});

const COMMANDS: Record<string, Command> = {
  scrape: {
    summary: "Print a page as Markdown",
    argument: "URL",
    load: async () => (await import("./commands/scrape.ts")).scrape,
  },
  crawl: {
    summary: "Print a site's pages as JSON Lines",
    argument: "URL",
    options: {
      limit: ["N", "Stop after N pages"],
      out: ["DIR", "Write each page to a Markdown file in DIR instead"],
    },
    load: async () => (await import("./commands/crawl.ts")).crawl,
  },
  up: {
    summary: "Run every role, with Postgres and Redis embedded unless their URLs are set",
    load: async () => (await import("./commands/up.ts")).up,
  },
  gateway: role("gateway", "Run the HTTP API alone"),
  fetcher: role("fetcher", "Run a worker that loads pages"),
  renderer: role("renderer", "Run a worker that loads pages in a browser"),
  courier: role("courier", "Run the worker that sends webhooks and does upkeep"),
  migrate: {
    summary: "Bring the database's tables up to date",
    load: async () => (await import("./commands/migrate.ts")).migrate,
  },
};

const NOTES = `Settings are environment variables. The main ones:
  LONGLINE_URL             The server for scrape and crawl. If unset: the local one, or one started for the run
  LONGLINE_API_KEY         The key that the server asks for and clients send
  LONGLINE_ALLOW_NETWORKS  Private ranges that may be scraped, such as 127.0.0.0/8
  LONGLINE_DATA_DIR        Where the embedded servers keep their data
  DATABASE_URL, REDIS_URL  Your own Postgres and Redis. A role that runs alone needs both
  HOST, PORT               Where to listen (127.0.0.1, 3002)

Exit status: 0 done; 1 failed, or the site gave an error page; 2 bad arguments or settings.
`;

const usageOf = (name: string, { argument, options = {} }: Command) =>
  [name, argument, ...Object.entries(options).map(([option, [value]]) => `[--${option} ${value}]`)]
    .filter(Boolean)
    .join(" ");

const row = (left: string, right: string) => `  ${left.padEnd(12)} ${right}\n`;

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { argument = "", summary }]) =>
    row(`${name} ${argument}`, summary),
  );
  const hint = 'Run "longline COMMAND --help" for its options.';
  return `Usage: longline COMMAND\n\nLongline turns URLs into Markdown.\n\n${rows.join("")}\n${hint}\n\n${NOTES}`;
}

function helpFor(name: string, command: Command): string {
  const rows = Object.entries(command.options ?? {}).map(([option, [value, text]]) =>
    row(`--${option} ${value}`, text),
  );
  const sections = [`Usage: longline ${usageOf(name, command)}\n`, `${command.summary}.\n`, rows.join(""), NOTES];
  return sections.filter(Boolean).join("\n");
}

export type Request =
  | { kind: "help"; text: string }
  | { kind: "version" }
  | ({ kind: "run"; command: Command } & Pick<Invocation, "argument" | "options">);

export function parseCommandLine([name, ...args]: string[]): Request {
  if (name === undefined) throw usageError(overview().trimEnd());
  if (name === "help" && args[0] !== undefined) return parseCommandLine([args[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) return { kind: "help", text: overview() };
  if (["--version", "-v"].includes(name)) return { kind: "version" };

  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw usageError(`"${name}" is not a command. The commands are ${Object.keys(COMMANDS).join(", ")}.`);
  const misuse = (problem: string) => usageError(`${problem}\nUsage: longline ${usageOf(name, command)}`);

  const known = Object.fromEntries(Object.keys(command.options ?? {}).map((key) => [key, { type: "string" } as const]));
  let parsed: ReturnType<typeof parseArgs>;
  try {
    parsed = parseArgs({ args, allowPositionals: true, options: { ...known, help: { type: "boolean", short: "h" } } });
  } catch (error) {
    throw misuse(messageOf(error));
  }
  const { help, ...options } = parsed.values;
  if (help) return { kind: "help", text: helpFor(name, command) };

  const [argument = ""] = parsed.positionals;
  const surplus = parsed.positionals[command.argument ? 1 : 0];
  if (command.argument && !argument) throw misuse(`The ${command.argument} is missing.`);
  if (surplus !== undefined) throw misuse(`"${surplus}" is one argument too many.`);
  return { kind: "run", command, argument, options: options as Invocation["options"] };
}
