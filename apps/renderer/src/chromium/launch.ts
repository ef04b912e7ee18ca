import { setTimeout as sleep } from "node:timers/promises";
import { LonglineError, messageOf, type Settings } from "@longline/core";
import { type Browser, chromium } from "playwright-core";
import { signalIfRunning } from "../memory/signal.ts";
import { ignoreClosed, orGiveUp } from "../waiting.ts";
import { type Executable, environmentOf } from "./executable.ts";
import { createRunFolder, removeLeftovers } from "./leftovers.ts";
import { type Filters, withFilteredPipe } from "./pipe.ts";
import { listProcesses, membersOf, memoryBytesOf } from "./processes.ts";

const LAUNCH_MS = 60_000;
const CLOSE_MS = 2_000;
const REAP_MS = 5_000;
const POLL_MS = 25;
// Chromium has no exit code for a missing sandbox. No other failure to start may turn the sandbox off.
const NO_SANDBOX = /sandboxing failed|No usable sandbox|SUID sandbox helper|Failed to move to new namespace/;

interface LaunchOptions {
  args: string[];
  proxyServer?: string;
  /** Called for each attempt to start the browser. */
  createFilters?(): Filters;
}

type StartOptions = LaunchOptions & { artifactsDir: string };

interface RunningBrowser {
  browser: Browser;
  pid: number;
  isSandboxed: boolean;
  memoryBytes(): Promise<number>;
  /** Ends every process of the browser, even a hung one, and removes its profile. */
  kill(): Promise<void>;
}

interface Deps {
  sandbox: Settings["browserSandbox"];
  isRoot: boolean;
  warn(warning: string): void;
}

export function createLauncher(executable: Executable, deps: Deps) {
  let hasSandbox = deps.sandbox !== "off";
  if (hasSandbox && deps.isRoot) giveUpSandbox("it does not work for root. Run as another user.");

  function giveUpSandbox(reason: string): void {
    if (deps.sandbox === "required") {
      const message = `LONGLINE_BROWSER_SANDBOX is required, but Chromium cannot have its sandbox, as ${reason}`;
      throw new LonglineError("browser_unavailable", message);
    }
    hasSandbox = false;
    deps.warn(`Chromium runs without its sandbox, as ${reason}`);
  }

  // Playwright talks to the browser over a pipe, and the browser exits when that closes, however this process dies.
  const spawn = ({ args, proxyServer, artifactsDir }: StartOptions, chromiumSandbox: boolean) =>
    chromium.launch({
      executablePath: executable.path,
      env: environmentOf(executable),
      args,
      artifactsDir,
      proxy: proxyServer === undefined ? undefined : { server: proxyServer },
      chromiumSandbox,
      timeout: LAUNCH_MS,
      // A worker finishes its pages before it stops, and needs the browser for that.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });

  function start({ createFilters, ...options }: StartOptions, chromiumSandbox: boolean): Promise<Browser> {
    if (!createFilters) return spawn(options, chromiumSandbox);
    const marker = `--longline-run=${options.artifactsDir}`;
    const marked = { ...options, args: [...options.args, marker] };
    return withFilteredPipe(marker, createFilters(), () => spawn(marked, chromiumSandbox));
  }

  async function startSafest(options: StartOptions): Promise<Browser> {
    if (!hasSandbox) return start(options, false);
    try {
      return await start(options, true);
    } catch (error) {
      if (!NO_SANDBOX.test(messageOf(error))) throw error;
      giveUpSandbox(
        "this system does not let it create user namespaces. Allow them in the seccomp or AppArmor profile.",
      );
      return start(options, false);
    }
  }

  return {
    async launch(options: LaunchOptions): Promise<RunningBrowser> {
      await removeLeftovers().catch((error: unknown) => {
        deps.warn(`A dead renderer's temporary files could not be removed: ${messageOf(error)}`);
      });
      const folder = await createRunFolder();
      let browser: Browser | undefined;
      try {
        browser = await startSafest({ ...options, artifactsDir: folder.path });
        const pid = await leaderOf(browser);
        await folder.noteProfileOf(pid);
        return { ...supervise(browser, pid, folder.remove), isSandboxed: hasSandbox };
      } catch (error) {
        await browser?.close();
        await folder.remove();
        throw error;
      }
    },
  };
}

/** Playwright starts the browser, or the script that wraps it, at the head of a process group of its own. */
async function leaderOf(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const reported = processInfo.find(({ type }) => type === "browser")?.id;
  const processes = await listProcesses();
  const groupId = processes.find(({ pid }) => pid === reported)?.groupId;
  const leader = processes.find(({ pid, parentPid }) => pid === groupId && parentPid === process.pid);
  if (!leader) throw new Error("it runs in a container of its own, where it can be neither measured nor stopped");
  return leader.pid;
}

function supervise(browser: Browser, pid: number, removeFolder: () => Promise<void>) {
  let killed: Promise<void> | undefined;

  async function end(): Promise<void> {
    // Close before killing, so that the browser reaps its own children. Playwright removes the profile once they are gone.
    const closing = browser.close().catch(ignoreClosed);
    await orGiveUp(closing, CLOSE_MS);
    signalIfRunning(-pid, "SIGKILL");
    await orGiveUp(closing, REAP_MS);
    const deadline = performance.now() + REAP_MS;
    while ((await membersOf(pid)).length > 0 && performance.now() < deadline) await sleep(POLL_MS);
    await removeFolder();
  }

  function kill(): Promise<void> {
    killed ??= end();
    return killed;
  }

  // Clean up at once: a dead browser's process id may later be given to another program.
  browser.once("disconnected", () => kill().catch(ignoreClosed));
  return { browser, pid, kill, memoryBytes: async () => memoryBytesOf(await membersOf(pid)) };
}
