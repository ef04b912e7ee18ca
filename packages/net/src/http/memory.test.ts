import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { serve, testClient } from "./fixtures/sites.ts";

const MIB = 2 ** 20;
const NOISE = randomBytes(3 * MIB);
const SPACES = Buffer.alloc(4.5 * MIB, " ");
const GZIP = { "content-encoding": "gzip" };

/** Every reservation waits until the test grants it. */
function scarceMemory() {
  const asked = [];
  const sizes = [];
  let next = Promise.withResolvers();
  return {
    asked,
    sizes,
    /** Resolves to the function that grants the next reservation. */
    async nextWait() {
      const grant = await next.promise;
      next = Promise.withResolvers();
      return grant;
    },
    resize: (bytes) => sizes.push(bytes),
    isScarce: () => false,
    reserve(bytes, mostBytes) {
      asked.push({ bytes, mostBytes });
      return new Promise((grant) => next.resolve(grant));
    },
  };
}

async function grantAll(memory) {
  for (;;) (await memory.nextWait())();
}

function fakeClock() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
}

const answering = (body, headers = {}) => serve((_request, response) => response.writeHead(200, headers).end(body));

it("counts a small body, inflated, and never asks for it", async () => {
  const memory = scarceMemory();
  const site = await answering(gzipSync(SPACES.subarray(0, MIB)), GZIP);
  await testClient().get(site.origin, { memory });
  expect([memory.asked, memory.sizes.at(-1)]).toEqual([[], MIB]);
});

it("reserves a small body before inflating it, once memory is scarce", async () => {
  const memory = { ...scarceMemory(), isScarce: () => true };
  const site = await answering(gzipSync(SPACES.subarray(0, MIB)), GZIP);
  const getting = testClient().get(site.origin, { memory });
  const grant = await memory.nextWait();
  expect(Math.max(...memory.sizes)).toBeLessThan(MIB / 100);
  grant();
  expect((await getting).body).toHaveLength(MIB);
});

describe.for([
  ["of a known length", NOISE, NOISE, { "content-length": NOISE.length }],
  ["in chunks", NOISE, NOISE, {}],
  ["on a connection that closes", NOISE, NOISE, { connection: "close" }],
  ["that gzip hardly shrinks", NOISE, gzipSync(NOISE), GZIP],
  ["that gzip shrinks to nothing", SPACES, gzipSync(SPACES), GZIP],
])("a large body %s", ([, plain, sent, headers]) => {
  it("is reserved step by step, and no wait spends its timeout", async () => {
    const memory = scarceMemory();
    const site = await answering(sent, headers);
    fakeClock();
    const getting = testClient().get(site.origin, { memory, timeoutMs: 1_000 });
    for (;;) {
      const grant = await Promise.race([memory.nextWait(), getting]);
      if (typeof grant !== "function") break;
      vi.advanceTimersByTime(2_000);
      grant();
    }
    expect((await getting).body.equals(plain)).toBe(true);
    expect(memory.asked[0].bytes).toBeLessThan(plain.length);
    expect(memory.asked.at(-1).bytes).toBeGreaterThanOrEqual(plain.length);
    for (const { mostBytes } of memory.asked) expect(mostBytes).toBeGreaterThanOrEqual(plain.length);
    expect(memory.sizes.at(-1)).toBe(plain.length);
  });

  it("can be given up while it waits", async () => {
    const memory = scarceMemory();
    const giveUp = new AbortController();
    const getting = testClient().get((await answering(sent, headers)).origin, { memory, signal: giveUp.signal });
    await memory.nextWait();
    giveUp.abort("stopped");
    await expect(getting).rejects.toBe("stopped");
  });
});

it("reads no more while it waits", async () => {
  const memory = scarceMemory();
  const sent = vi.fn();
  // More than the kernel's buffers take.
  const body = Buffer.alloc(64 * MIB);
  const site = await serve((_request, response) => response.end(body, sent));
  const getting = testClient().get(site.origin, { memory, maxBytes: body.length });
  const grant = await memory.nextWait();
  await sleep(300);
  expect(sent).not.toHaveBeenCalled();
  void grantAll(memory);
  grant();
  expect((await getting).body.length).toBe(body.length);
});

it("starts the clock again after a wait", async () => {
  const memory = scarceMemory();
  void grantAll(memory);
  const site = await serve((_request, response) => response.write(NOISE));
  await expect(testClient().get(site.origin, { memory, timeoutMs: 300 })).rejects.toMatchObject({ code: "timeout" });
});

it.for([
  [0, "connection_failed"],
  [60_000, "unavailable"],
])("calls a site that hangs up after a wait of %i ms %s", async ([waitMs, code]) => {
  const memory = scarceMemory();
  let hangUp: () => void;
  const site = await serve((_request, response) => {
    response.writeHead(200, { "content-length": MIB }).write("Start");
    hangUp = () => response.destroy();
  });
  fakeClock();
  const getting = testClient().get(site.origin, { memory });
  const grant = await memory.nextWait();
  vi.advanceTimersByTime(waitMs);
  hangUp();
  grant();
  await expect(getting).rejects.toMatchObject({ code });
});
