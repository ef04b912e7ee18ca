import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const cluster = await sharedCluster({}, { workers: ["fetcher", "renderer"] });
const client = new Firecrawl({ apiUrl: cluster.url, apiKey: "test-key" });

const withBody = (body: string) => `<!doctype html><title>Shop</title><h1>Shop</h1>${body}`;
const run = (script: string) => ({ type: "executeJavascript" as const, script });

const site = await startSite({
  "/": page("Home"),
  "/strict": { headers: { "content-security-policy": "script-src 'none'" }, body: page("Strict") },
  "/form": withBody('<form action="/results"><input id="q" name="q"></form>'),
  "/results": ({ path }) => page(`Results for ${new URLSearchParams(path.split("?")[1]).get("q")}`),
  "/more": withBody(`
    <button hidden>More</button>
    <button onclick="fetch('/extra').then((r) => r.text()).then((text) => this.after(text))">More</button>
    <details><summary>One</summary>First</details><details><summary>Two</summary>Second</details>`),
  "/extra": "Halibut is in season.",
  "/tall": withBody(`<div id="pane" style="height:100px;overflow:auto"><p style="height:900px">Pane</p></div>
    <div style="height:9000px"></div>`),
  "/app": withBody(`<main style="position:fixed;inset:0;overflow:auto"><p style="height:9000px">Feed</p></main>`),
});

async function valuesOf(path: string, actions: object[]) {
  const document = await client.scrape(site.url(path), { actions });
  return document.actions.javascriptReturns.map(({ value }) => value);
}

describe("actions", LONG_TIMEOUT, () => {
  it("fill in a form, follow it to the next page, and keep the page at each step", async () => {
    const document = await client.scrape(site.url("/form"), {
      actions: [
        { type: "scrape" },
        { type: "click", selector: "#q" },
        { type: "write", text: "鱈 & cod" },
        { type: "press", key: "Enter" },
        { type: "scrape" },
      ],
    });
    const results = site.url("/results?q=%E9%B1%88+%26+cod");
    expect(document.markdown).toContain("Results for 鱈 & cod");
    expect(document.metadata).toMatchObject({ sourceURL: site.url("/form"), url: results, renderedWith: "playwright" });
    expect(document.actions).toEqual({
      scrapes: [
        { url: site.url("/form"), html: expect.stringContaining("<form") },
        { url: results, html: expect.stringContaining("Results for") },
      ],
      screenshots: [],
      javascriptReturns: [],
      pdfs: [],
    });
  });

  it("write into a named field, and print under the MCP server's name for it", async () => {
    const { actions } = await cluster.api.scrape(site.url("/form"), {
      actions: [{ type: "write", selector: "#q", text: "cod" }, run("q.value"), { type: "generatePDF" }],
    });
    expect(actions.javascriptReturns).toEqual([{ type: "string", value: "cod" }]);
    expect(await (await fetch(actions.pdfs[0])).text()).toMatch(/^%PDF-.*\/MediaBox \[0 0 612 792\]/s);
  });

  it("click the first visible match or all of them, and wait for what a click loads", async () => {
    const { markdown, actions } = await client.scrape(site.url("/more"), {
      onlyMainContent: false,
      actions: [
        { type: "click", selector: "details:not([open]) summary", all: true },
        run("document.querySelectorAll('details[open]').length"),
        { type: "click", selector: "button" },
      ],
    });
    expect(actions.javascriptReturns).toEqual([{ type: "number", value: 2 }]);
    expect(markdown).toContain("Halibut is in season.");
  });

  it("wait for a time and for an element", async () => {
    const [startMs, endMs, , found] = await valuesOf("/", [
      run("Date.now()"),
      { type: "wait", milliseconds: 1_500 },
      run("Date.now()"),
      run("setTimeout(() => document.body.append(document.createElement('aside')), 4000)"),
      { type: "wait", selector: "aside" },
      run("document.querySelector('aside')"),
    ]);
    expect(endMs - startMs).toBeGreaterThanOrEqual(1_500);
    expect(found).toBe("<aside></aside>");
  });

  it("scroll the page, a named pane, or the pane that stands in for the page", async () => {
    const where = run("[scrollY / innerHeight, pane.scrollTop]");
    const down = { type: "scroll", direction: "down" };
    const steps = [{ ...down, selector: "#pane" }, down, down, where, { ...down, direction: "up" }, where];
    expect(await valuesOf("/tall", steps)).toEqual([
      [2, 100],
      [1, 100],
    ]);
    expect(await valuesOf("/app", [down, run("document.querySelector('main').scrollTop / innerHeight")])).toEqual([1]);
  });

  it("run a script of any form once, whatever the page's policy, and give its value as JSON", async () => {
    const cases: [string, string, unknown][] = [
      ["document.title // the title", "string", "Strict"],
      ["{ a: 1 };", "object", { a: 1 }],
      ["window.runs = (window.runs ?? 0) + 1; runs", "number", 1],
      ["const n = await Promise.resolve(20); return n + runs;", "number", 21],
      ["new Promise((resolve) => setTimeout(resolve, 10, true))", "boolean", true],
      ["function twice(n) { return 2 * n }", "undefined", null],
      ["await twice(2)", "number", 4],
      [
        "const a = { big: 1n, at: new Date(0), set: new Set([NaN]), map: new Map([[1, 2]]) }; a.self = a; return a",
        "object",
        { big: "1", at: "1970-01-01T00:00:00.000Z", set: [null], map: { 1: 2 }, self: "[Circular]" },
      ],
      ["location.href = '/'", "string", "/"],
      ["document.title", "string", "Home"],
    ];
    const { actions } = await client.scrape(site.url("/strict"), { actions: cases.map(([script]) => run(script)) });
    expect(actions.javascriptReturns).toEqual(cases.map(([, type, value]) => ({ type, value })));
  });

  it.each([
    [{ type: "click", selector: "#absent" }, 'actions.1 (click) failed: no element matches "#absent".'],
    [{ type: "click", selector: "h1:contains(Home)" }, "is not a CSS selector that the browser knows"],
    [{ type: "press", key: "Bogus" }, 'actions.1 (press) failed: Unknown key: "Bogus".'],
    [run("throw new Error('No fish')"), "actions.1 (executeJavascript) failed: Error: No fish."],
    [run("1 +* 2"), "failed: SyntaxError"],
    [run("'x'.repeat(6e6)"), "its value is over 5000000 characters"],
  ])("fail on %j, with the step and the cause", async (action, message) => {
    await expect(valuesOf("/", [{ type: "scrape" }, action])).rejects.toMatchObject({
      code: "SCRAPE_ACTION_ERROR",
      message: expect.stringContaining(message),
    });
  });
});
