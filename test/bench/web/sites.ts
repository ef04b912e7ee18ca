import { fork } from "node:child_process";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { makeDataDir } from "../stack.ts";

export interface SitesOptions {
  count: number;
  latencyMs: number;
  /** Its .html and .html.gz files are served in turn, in place of the generated page. */
  pagesFolder?: string;
}

export interface SitesReady {
  /** One page of each site. */
  urls: string[];
  /** A page whose certificate is for another name. */
  untrustedUrl: string;
  nameServer: string;
  rootPath: string;
}

export interface Conditions {
  /** Of the name server's answers. */
  delayMs: number;
  /** How long a site keeps an idle connection. */
  idleMs: number;
  /** Names that get no answer. */
  silent: string[];
}

export type Sites = Awaited<ReturnType<typeof startSites>>;

/** Starts HTTPS sites and their name server, in a process of their own. */
export async function startSites(options: SitesOptions) {
  const folder = await makeDataDir();
  const child = fork(new URL("./sites-server.ts", import.meta.url), [JSON.stringify({ ...options, folder })]);
  const exited = once(child, "exit").then(() => rm(folder, { recursive: true, force: true }));

  async function nextMessage(): Promise<unknown> {
    const message = await Promise.race([once(child, "message"), exited]);
    if (!message) throw new Error("The sites' process ended.");
    return message[0];
  }
  const { urls, untrustedUrl, nameServer, rootPath } = (await nextMessage()) as SitesReady;

  return {
    pid: child.pid as number,
    urls,
    untrustedUrl,
    /** Makes a contender trust these sites and ask their name server, whatever this machine's resolv.conf says. */
    env: {
      NODE_EXTRA_CA_CERTS: rootPath,
      LONGLINE_DNS_SERVERS: nameServer,
      LOCALDOMAIN: "",
      RES_OPTIONS: "ndots:1 timeout:5 attempts:2",
    },
    async setConditions(conditions: Conditions): Promise<void> {
      child.send(conditions);
      await nextMessage();
    },
    async [Symbol.asyncDispose]() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}
