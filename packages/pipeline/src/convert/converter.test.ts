import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { extract } from "@longline/extract";
import { describe, expect, it, onTestFinished } from "vitest";
import { createConverter } from "./converter.ts";

const sourceOf = (body: string) => ({ bytes: Buffer.from(body), url: "https://a.test/", contentType: "text/html" });
const PADDING = `<!--${" ".repeat(100_000)}-->`;
const HEAVY = `<h1>Title</h1><a href="/next">Next</a>${PADDING}`;

function start(limits?: Parameters<typeof createConverter>[0]) {
  const converter = createConverter(limits);
  onTestFinished(() => converter.close());
  return { ...converter, convert: (body: string) => converter.convert(sourceOf(body), DEFAULT_SCRAPE_OPTIONS) };
}

const failure = (code: string, cause: string) => ({
  name: "LonglineError",
  code,
  message: expect.stringContaining(cause),
});

describe("the converter", { timeout: 120_000 }, () => {
  it("gives what extraction gives, for more small and heavy pages than it has threads", async () => {
    const bodies = ["<p>Small</p>", HEAVY, `${HEAVY}2`, `${HEAVY}3`];
    const expected = await Promise.all(bodies.map((body) => extract(sourceOf(body), DEFAULT_SCRAPE_OPTIONS)));
    expect(await Promise.all(bodies.map(start({ threads: 1 }).convert))).toEqual(expected);
  });

  it("lets the event loop turn between small pages", async () => {
    const { convert } = start();
    const order: string[] = [];
    const first = convert("<p>1").then(() => order.push("first"));
    const second = convert("<p>2").then(() => order.push("second"));
    setImmediate(() => setImmediate(() => order.push("other work")));
    await Promise.all([first, second]);
    expect(order.slice(0, 2)).toContain("other work");
  });

  it("keeps an error's code, inline and from a thread", async () => {
    const { convert } = start();
    await expect(convert("%PDF-1.7")).rejects.toMatchObject(failure("unsupported_content", "PDF"));
    await expect(convert(`%PDF-1.7${PADDING}`)).rejects.toMatchObject(failure("unsupported_content", "PDF"));
  });

  it("names a page that overflows the stack", async () => {
    await expect(start().convert(`${"<div>".repeat(30_000)}x`)).rejects.toMatchObject(
      failure("extraction_failed", "deeply nested"),
    );
  });

  it("stops heavy pages at the deadline, and does not hold small ones to it", async () => {
    const { convert } = start({ deadlineMs: 1, threads: 1 });
    const late = failure("extraction_failed", "longer than 0.001 seconds");
    await Promise.all([HEAVY, HEAVY].map((body) => expect(convert(body)).rejects.toMatchObject(late)));
    expect((await convert("<p>Small")).content.markdown).toBe("Small");
  });

  it("names a page that runs out of memory, and converts the next one", async () => {
    const { convert } = start({ heapMb: 64, threads: 1 });
    const [huge, next] = [convert("<p><b>x</b></p>".repeat(500_000)), convert(HEAVY)];
    await expect(huge).rejects.toMatchObject(failure("extraction_failed", "64 MB"));
    expect((await next).content.markdown).toContain("# Title");
  });

  it("fails running and waiting pages as transient when it is closed", async () => {
    const { convert, close } = start({ threads: 1 });
    const stopped = [HEAVY, HEAVY].map((body) => expect(convert(body)).rejects.toMatchObject({ transient: true }));
    await close();
    await Promise.all(stopped);
  });
});
