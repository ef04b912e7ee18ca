import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@longline/core";
import { CommandError } from "../errors.ts";
import { type Child, type Command, spawnChild } from "./child.ts";
import { makeSocketDir, readNote, remove, writeNote } from "./files.ts";
import { identify, type ProcessIdentity, stopProcess } from "./processes.ts";

const READY_POLL_MS = 15;
const STOP_TIMEOUT_MS = 10_000;
const RESTART_DELAY_MS = { first: 100, longest: 30_000 };

export interface EmbeddedServer {
  /** The URL includes the password, and stays the same until `stop()`. */
  url: string;
  pid(): number | undefined;
  /** Kills the server, which then stays down until `restart()`. */
  crash(): Promise<void>;
  restart(): Promise<void>;
  stop(): Promise<void>;
}

export interface ServerOptions {
  /** No other running server of the same kind may use it. */
  dataDir: string;
  /** Told what the operator should know, such as that the server died and is being restarted. */
  notify?(message: string): void;
}

/** How to run one kind of server. */
interface Recipe {
  url: string;
  command: Command;
  /** Clears away what an earlier run left. Returns for how many ms a failed start is worth trying again. */
  tidy(): Promise<number>;
  isReady(): Promise<boolean>;
}

interface RunNote {
  socketDir: string;
  server?: { process: ProcessIdentity; stopSignal: NodeJS.Signals };
}

/** Starts a server on a private socket, after stopping any that a killed run left, and keeps it running. */
export async function startServer(
  name: "Postgres" | "Redis",
  { dataDir, notify }: ServerOptions,
  prepare: (socketDir: string) => Promise<Recipe>,
): Promise<EmbeddedServer> {
  const notePath = join(dataDir, `${name.toLowerCase()}-run.json`);
  const leftover = await readNote<RunNote>(notePath);
  if (leftover?.server) await stopProcess(leftover.server.process, leftover.server.stopSignal);
  if (leftover) await remove(leftover.socketDir);

  const socketDir = await makeSocketDir(name.toLowerCase());
  const forget = () => Promise.all([remove(socketDir), remove(notePath)]);
  try {
    await writeNote(notePath, { socketDir } satisfies RunNote);
    const recipe = await prepare(socketDir);
    const { stopSignal } = recipe.command;
    const { halt, ...server } = supervise(name, recipe, notify, (process) =>
      writeNote(notePath, { socketDir, server: { process, stopSignal } } satisfies RunNote),
    );
    await server.restart();
    return {
      ...server,
      url: recipe.url,
      crash: () => halt("SIGKILL"),
      async stop() {
        await halt(stopSignal);
        await forget();
      },
    };
  } catch (error) {
    await forget();
    throw error;
  }
}

function supervise(
  name: string,
  recipe: Recipe,
  notify: ServerOptions["notify"],
  record: (process: ProcessIdentity) => Promise<void>,
) {
  let child: Child | undefined;
  let wanted = new AbortController();
  let watching: Promise<void> = Promise.resolve();

  async function launchOnce(signal: AbortSignal): Promise<boolean> {
    signal.throwIfAborted();
    const started = spawnChild(recipe.command);
    child = started;
    try {
      const identity = started.pid === undefined ? undefined : await identify(started.pid);
      if (identity) await record(identity);
      while (started.isRunning() && !(await recipe.isReady())) await sleep(READY_POLL_MS);
      return started.isRunning();
    } catch (error) {
      await end(recipe.command.stopSignal);
      throw error;
    }
  }

  async function launch(signal: AbortSignal): Promise<void> {
    const deadline = Date.now() + (await recipe.tidy());
    while (!(await launchOnce(signal))) {
      if (Date.now() >= deadline) throw new CommandError(`The embedded ${name} did not start:\n${child?.output()}`);
      await sleep(RESTART_DELAY_MS.first);
      await recipe.tidy();
    }
  }

  async function keepRunning(signal: AbortSignal): Promise<void> {
    let delayMs = RESTART_DELAY_MS.first;
    for (await child?.ended; !signal.aborted; await child?.ended) {
      try {
        notify?.(`The embedded ${name} is down. Restarting it.`);
        await sleep(delayMs, undefined, { signal });
        await launch(signal);
        delayMs = RESTART_DELAY_MS.first;
      } catch (error) {
        if (!signal.aborted) notify?.(messageOf(error));
        delayMs = Math.min(delayMs * 4, RESTART_DELAY_MS.longest);
      }
    }
  }

  async function end(signal: NodeJS.Signals): Promise<void> {
    const ending = child;
    const timer = setTimeout(() => ending?.signal("SIGKILL"), STOP_TIMEOUT_MS);
    ending?.signal(signal);
    await ending?.ended;
    clearTimeout(timer);
  }

  async function halt(signal: NodeJS.Signals): Promise<void> {
    wanted.abort();
    await end(signal);
    await watching;
  }

  return {
    pid: () => (child?.isRunning() ? child.pid : undefined),
    halt,
    async restart(): Promise<void> {
      await halt(recipe.command.stopSignal);
      wanted = new AbortController();
      await launch(wanted.signal);
      watching = keepRunning(wanted.signal);
    },
  };
}
