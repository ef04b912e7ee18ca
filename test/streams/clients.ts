import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { type ClientOptions, WebSocket } from "ws";
import type { ApiDocument, StatusPage } from "../support/api.ts";
import { anyPage, gate, numbered, startSite } from "../support/site.ts";
import { until } from "../support/wait.ts";

interface SentEvent {
  id: string | undefined;
  event: string;
  data: Record<string, unknown>;
}

type Frame =
  | { type: "catchup" | "done"; data: StatusPage }
  | { type: "document"; data: ApiDocument }
  | { type: "error"; error: string };

/** Reads server-sent events. With `paused`, nothing is read until `response.resume()`. */
export async function listen(url: string, headers: Record<string, string> = {}, { paused = false } = {}) {
  const call = request(url, { headers, agent: false }).end();
  const [response] = (await once(call, "response")) as [IncomingMessage];
  const events: SentEvent[] = [];
  const seen = { pings: 0, lastId: "" };
  let rest = "";
  if (paused) response.pause();
  response.setEncoding("utf8").on("data", (text: string) => {
    const frames = (rest + text).split("\n\n");
    rest = frames.pop() ?? "";
    for (const frame of frames) {
      const [id, event, data] = ["id", "event", "data"].map((name) => frame.match(`(?:^|\n)${name}: (.*)`)?.[1]);
      if (frame === ": ping") seen.pings++;
      seen.lastId = id ?? seen.lastId;
      if (event && data) events.push({ id, event, data: JSON.parse(data) });
    }
  });
  const named = (name: string) => events.filter(({ event }) => event === name);
  return {
    response,
    events,
    seen,
    named,
    waitFor: (name: string, count = 1) => until(`${count} of ${name}`, () => named(name).length >= count),
    /** True if the server ended the stream in good order. */
    ended: new Promise<boolean>((resolve) => response.once("close", () => resolve(response.complete))),
    close: () => void call.destroy(),
  };
}

/** Opens a watcher on an `http:` URL. It rejects if the upgrade is refused. */
export async function watch(url: string, options: ClientOptions = {}, protocols: string[] = []) {
  const socket = new WebSocket(url.replace(/^http/, "ws"), protocols, options);
  const texts: string[] = [];
  const frames: Frame[] = [];
  socket.on("message", (message) => {
    texts.push(String(message));
    frames.push(JSON.parse(String(message)));
  });
  const closed = new Promise<number>((resolve) => socket.once("close", resolve));
  await once(socket, "open");
  const documents = () =>
    frames.flatMap((frame) =>
      frame.type === "catchup" ? frame.data.data : frame.type === "document" ? frame.data : [],
    );
  return { socket, texts, frames, closed, documents, types: () => frames.map(({ type }) => type) };
}

/** URLs of which `early` answer at once, and `late` after `release()`. */
export async function twoHalves(early: number, late: number) {
  const held = gate();
  const [quick, slow] = await Promise.all([
    startSite(anyPage),
    startSite({ "/robots.txt": { status: 404 }, "*": held.hold(anyPage) }),
  ]);
  const urls = [...numbered(early).map((path) => quick.url(path)), ...numbered(late).map((path) => slow.url(path))];
  return { urls, release: held.release };
}
