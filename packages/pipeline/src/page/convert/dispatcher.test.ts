import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { createDispatcher } from "./dispatcher.ts";
import { CLOSED } from "./thread-pool.ts";

const DIED = { code: "extraction_failed", message: "Its thread died." };

/** One thread, which dies of any group that holds the page "!". */
function start() {
  const groups = [];
  const gates = [];
  async function run(tasks) {
    const names = tasks.map(({ source }) => source.url);
    groups.push(names.join(""));
    await new Promise((open) => gates.push(open));
    return names.includes("!") ? DIED : names.map((extraction) => ({ extraction }));
  }
  const dispatcher = createDispatcher({ threads: 1 }, { run });
  async function finishOne() {
    gates.shift()();
    await setImmediate();
  }
  return {
    groups,
    finishOne,
    async finishAll() {
      while (gates.length > 0) await finishOne();
    },
    convert: (url, urgency = {}, goesAlone = false) =>
      dispatcher.run({ source: { url, bytes: new Uint8Array(1) } }, urgency, goesAlone),
  };
}

describe("the dispatcher", () => {
  it("groups the pages that wait, but not one that may be slow", async () => {
    const { convert, finishAll, groups } = start();
    for (const name of "abcSde") void convert(name, {}, name === "S");
    await finishAll();
    expect(groups).toEqual(["a", "bc", "S", "de"]);
  });

  it("tries a group whose thread died one by one, and fails only the page at fault", async () => {
    const { convert, finishAll, groups } = start();
    const results = Promise.all([..."ab!c"].map((name) => convert(name)));
    await finishAll();
    expect(groups).toEqual(["a", "b!c", "b", "!", "c"]);
    expect(await results).toEqual([{ extraction: "a" }, { extraction: "b" }, { failure: DIED }, { extraction: "c" }]);
  });

  it("takes urgent pages first, in the order they came", async () => {
    const { convert, finishAll, groups } = start();
    for (const name of "abUcV") void convert(name, { urgent: "UV".includes(name) });
    await finishAll();
    expect(groups).toEqual(["a", "U", "V", "bc"]);
  });

  it("takes an urgent page before those that are tried again", async () => {
    const { convert, finishOne, finishAll, groups } = start();
    for (const name of "a!b") void convert(name);
    await finishOne();
    void convert("U", { urgent: true });
    await finishAll();
    expect(groups).toEqual(["a", "!b", "U", "!", "b"]);
  });

  it("answers a caller who gives up while its group runs, and does not try that page again", async () => {
    const { convert, finishOne, finishAll, groups } = start();
    const giveUp = new AbortController();
    for (const name of "a!") void convert(name);
    const unwanted = convert("b", { signal: giveUp.signal });
    await finishOne();
    giveUp.abort();
    expect(await unwanted).toEqual({ failure: CLOSED });
    await finishAll();
    expect(groups).toEqual(["a", "!b", "!"]);
  });
});
