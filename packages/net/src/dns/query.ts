import type { RecordWithTtl } from "node:dns";
import { Resolver } from "node:dns/promises";
import { codeOf } from "../error-code.ts";

export type Family = 4 | 6;

export type Reply =
  { kind: "records"; records: RecordWithTtl[] } | { kind: "no-such-name" } | { kind: "failure"; code: string };

// The caller keeps the time and decides on retries, so c-ares must not give up first.
const CHANNEL_OPTIONS = { tries: 1, timeout: 600_000, maxTimeout: 600_000 };
const MAX_IDLE_CHANNELS = 256;

/**
 * A c-ares channel serves one name at a time. A shared one learns its timeout from the quick answers, and then gives up
 * on any name that takes a second. It also sends everything from one port, whose buffer overflows in a burst and which
 * makes answers easier to forge. An idle channel holds no socket and no timer.
 */
const idleChannels: Resolver[] = [];

/** Asks one server, once, for both kinds of address of one exact name. Gives a function that stops the wait. */
export function query(server: string, name: string, onReply: (family: Family, reply: Reply) => void): () => void {
  const channel = idleChannels.pop() ?? new Resolver(CHANNEL_OPTIONS);
  channel.setServers([server]);
  let pending = 2;

  function settle(family: Family, reply: Reply): void {
    if (--pending === 0 && idleChannels.length < MAX_IDLE_CHANNELS) {
      // Removing the server makes c-ares forget its latency and its failures.
      channel.setServers([]);
      idleChannels.push(channel);
    }
    onReply(family, reply);
  }

  for (const family of [4, 6] as const) {
    (family === 4 ? channel.resolve4(name, { ttl: true }) : channel.resolve6(name, { ttl: true })).then(
      (records) => settle(family, { kind: "records", records }),
      (error: unknown) => settle(family, replyFor(codeOf(error))),
    );
  }
  return () => {
    if (pending > 0) channel.cancel();
  };
}

function replyFor(code: string): Reply {
  if (code === "ENODATA") return { kind: "records", records: [] };
  // EBADNAME is a name that DNS cannot hold, such as one that is too long.
  return code === "ENOTFOUND" || code === "EBADNAME" ? { kind: "no-such-name" } : { kind: "failure", code };
}
