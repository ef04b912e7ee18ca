import { fork } from "node:child_process";
import { once } from "node:events";

/** The first segment of a path, which decides the answer on any host. `/slow/3000/a` answers after 3,000 ms. */
export type Kind = "page" | "article" | "silent" | "slow" | "pdf" | "huge" | "shell" | "levels";
export type Counts = Record<Kind, { open: number; peak: number; closed: number }>;

export const CRAWL_LEVELS = 8;

/** Hosts on 127.0.0.0/8, in a process of their own so that serving them does not delay the measuring. */
export async function forkSites(hosts: number) {
  const child = fork(new URL("./sites-process.ts", import.meta.url), [String(hosts)]);
  const ended = new AbortController();
  child.once("exit", () => ended.abort());
  const nextMessage = async <Message>() => (await once(child, "message", { signal: ended.signal }))[0] as Message;
  const unused = await nextMessage<string[]>();
  let pages = 0;

  return {
    /** The origins of hosts that nothing has used yet. */
    take(count: number): string[] {
      if (count > unused.length) throw new Error(`Only ${unused.length} of ${hosts} hosts are left, not ${count}.`);
      return unused.splice(0, count);
    },

    /** URLs that are in no cache, dealt over `origins` in turn. */
    urls(origins: string[], kind: Kind | `slow/${number}`, count = origins.length): string[] {
      return Array.from({ length: count }, (_, index) => `${origins[index % origins.length]}/${kind}/${pages++}`);
    },

    async requests(kind: Kind) {
      child.send("counts");
      return (await nextMessage<Counts>())[kind];
    },

    [Symbol.dispose]: () => void child.kill("SIGKILL"),
  };
}
