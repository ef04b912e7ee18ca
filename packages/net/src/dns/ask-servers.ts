import type { LookupAddress, RecordWithTtl } from "node:dns";
import { type Family, query, type Reply } from "./query.ts";

export interface Answer {
  /** IPv4 first: many hosts have an IPv6 address and no route for it. */
  addresses: LookupAddress[];
  ttlMs: number;
  /** Why there is no address, unless DNS said that there is none. */
  failure?: string;
}

interface AskOptions {
  servers: string[];
  /** How long each server is waited for before the next is asked. */
  timeoutMs: number;
  /** How many times the list of servers is gone through. */
  attempts: number;
  /** The kind of address that is waited for in full. */
  mainFamily: Family;
  /** How long the other kind is waited for after that. Some servers never answer a query for IPv6. */
  otherFamilyMs: number;
  /** Called when a server answers a query that the first one left unanswered. */
  onFailover(server: string): void;
}

// A lost packet should not cost a whole timeout.
const RESEND_MS = 1_000;

/** Asks the servers in turn for one exact name. A server's answer still counts after its turn has passed. */
export function askServers(name: string, options: AskOptions): Promise<Answer> {
  const { servers, timeoutMs, attempts, mainFamily, otherFamilyMs, onFailover } = options;
  const { promise, resolve } = Promise.withResolvers<Answer>();
  const found: Partial<Record<Family, RecordWithTtl[]>> = {};
  const cancels: (() => void)[] = [];
  let state: "asking" | "awaiting-other-family" | "done" = "asking";
  let turn = 0;
  let failure = "ETIMEOUT";
  let firstHasReplied = false;
  let timer: NodeJS.Timeout | undefined;

  function after(delayMs: number, act: () => void): void {
    clearTimeout(timer);
    // After a stall of this process, the timeout waits two turns of the event loop so that replies that came in time
    // count: one turn reads the socket, and Node delivers the result of c-ares at its end.
    const started = setTimeout(() => setImmediate(() => setImmediate(() => timer === started && act())), delayMs);
    timer = started;
  }

  function finish(isCertain = false): void {
    state = "done";
    clearTimeout(timer);
    timer = undefined;
    for (const cancel of cancels) cancel();
    const answer = answerFrom(found);
    resolve(isCertain || answer.addresses.length > 0 ? answer : { ...answer, failure });
  }

  function take(server: string, family: Family, reply: Reply): void {
    if (server === servers[0]) firstHasReplied = true;
    if (reply.kind === "failure") {
      failure = reply.code;
      return;
    }
    if (!firstHasReplied) onFailover(server);
    found[family] ??= reply.kind === "records" ? reply.records : [];
    const settlesIt = family === mainFamily && (reply.kind === "no-such-name" || reply.records.length > 0);
    if (found[4] && found[6]) finish(true);
    else if (settlesIt && state === "asking") {
      state = "awaiting-other-family";
      after(otherFamilyMs, () => finish(true));
    }
  }

  function send(server: string): void {
    const sentInTurn = turn;
    let replies = 0;
    const cancel = query(server, name, (family, reply) => {
      if (state !== "done") take(server, family, reply);
      if (++replies < 2) return;
      if (state === "awaiting-other-family") finish(true);
      else if (state === "asking" && sentInTurn === turn) nextTurn();
    });
    cancels.push(cancel);
  }

  function nextTurn(): void {
    const server = turn < servers.length * attempts ? servers[turn++ % servers.length] : undefined;
    if (server === undefined) {
      finish();
      return;
    }
    send(server);
    if (turn > 1 || timeoutMs <= RESEND_MS) after(timeoutMs, nextTurn);
    else {
      after(RESEND_MS, () => {
        send(server);
        after(timeoutMs - RESEND_MS, nextTurn);
      });
    }
  }

  nextTurn();
  return promise;
}

function answerFrom(found: Partial<Record<Family, RecordWithTtl[]>>): Answer {
  const addresses: LookupAddress[] = [];
  // An answer with only one address family is cached as briefly as possible.
  let ttlSeconds = found[4] && found[6] ? Number.POSITIVE_INFINITY : 0;
  for (const family of [4, 6] as const) {
    for (const { address, ttl } of found[family] ?? []) {
      addresses.push({ address, family });
      ttlSeconds = Math.min(ttlSeconds, ttl);
    }
  }
  return { addresses, ttlMs: ttlSeconds * 1_000 };
}
