import type { Environment } from "@longline/core";

export interface Invocation {
  /** In the order that the command declares them. None is empty, and only optional ones can be absent. */
  args: string[];
  options: Record<string, string | undefined>;
  flags: ReadonlySet<string>;
  environment: Environment;
  stop: AbortSignal;
}

export type Run = (invocation: Invocation) => Promise<void>;

interface Described {
  summary: string;
  /** More for --help to say. A group's is also shown for each of its commands. */
  details?: string;
}

export interface Command extends Described {
  /** The arguments' names. Optional ones come last, in square brackets. */
  args?: string[];
  /** Each option's name, with the name of its value and what it does. The values of one that repeats come as lines. */
  options?: Record<string, [value: string, summary: string, kind?: "repeats"]>;
  /** Options that take no value, and what each does. */
  flags?: Record<string, string>;
  /** Imports the command only when it runs, so that a client never loads the server. */
  load(): Promise<Run>;
}

/** A word that needs a subcommand, as `keys` in `longline keys list`. */
export interface Group extends Described {
  commands: Record<string, Command | Group>;
}

export const isGroup = (entry: Command | Group): entry is Group => "commands" in entry;
