import type { Redis } from "ioredis";
import type { Client } from "./connection.ts";

/**
 * Pub/sub between processes. A signal can be lost, so it only saves time: every listener would also find the
 * change in Postgres, a little later.
 */
export interface Signals {
  send(channel: string, message?: string): void;
  /** Returns the function that stops listening. */
  listen(channel: string, listener: (message: string) => void): () => void;
}

const PREFIX = "longline:";

export function createSignals(publisher: Client, subscriber: Redis): Signals {
  const listeners = new Map<string, Set<(message: string) => void>>();
  const ignoreLoss = (call: Promise<unknown>) => void call.catch(() => {});

  subscriber.on("message", (channel: string, message: string) => {
    for (const listener of listeners.get(channel) ?? []) listener(message);
  });
  subscriber.on("ready", () => {
    if (listeners.size > 0) ignoreLoss(subscriber.subscribe(...listeners.keys()));
  });

  return {
    send: (channel, message = "") => ignoreLoss(publisher.publish(PREFIX + channel, message)),

    listen(name, listener) {
      const channel = PREFIX + name;
      const ofChannel = listeners.get(channel) ?? new Set();
      if (ofChannel.size === 0) ignoreLoss(subscriber.subscribe(channel));
      listeners.set(channel, ofChannel.add(listener));
      return () => {
        if (!ofChannel.delete(listener) || ofChannel.size > 0) return;
        listeners.delete(channel);
        ignoreLoss(subscriber.unsubscribe(channel));
      };
    },
  };
}
