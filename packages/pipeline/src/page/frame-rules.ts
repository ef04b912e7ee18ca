import { setTimeout as sleep } from "node:timers/promises";
import { LonglineError } from "@longline/core";
import type { Wait } from "../politeness/pace.ts";
import type { Render } from "./render.ts";

type Admit = (url: URL) => Promise<Wait | null>;

// A frame in a tab cannot be put off, so it waits this long for a turn to read its site's robots.txt.
const MOST_WAIT_MS = 5_000;

/** A cached page may hold frames that this job's robots.txt rules forbid. */
export async function mayRead(frames: string[], admit: Admit): Promise<boolean> {
  try {
    for (const href of frames) if (await admit(new URL(href))) return false;
    return true;
  } catch (error) {
    if (error instanceof LonglineError) return false;
    throw error;
  }
}

/** Has the browser read only the frames that robots.txt allows, and notes them for the cache. */
export function checkingFrames(render: Render, admit: Admit): Render {
  async function admitSoon(url: URL): Promise<Wait | null> {
    const wait = await admit(url);
    return wait && wait.waitMs <= MOST_WAIT_MS ? sleep(wait.waitMs).then(() => admit(url)) : wait;
  }

  return async (request) => {
    const allowed = new Set<string>();
    async function mayReadFrame({ href }: URL): Promise<boolean> {
      if (await mayRead([href], admitSoon)) allowed.add(href);
      return allowed.has(href);
    }
    const rendered = await render({ ...request, mayReadFrame });
    return rendered.kind === "page" && allowed.size > 0 ? { ...rendered, renderedFrames: [...allowed] } : rendered;
  };
}
