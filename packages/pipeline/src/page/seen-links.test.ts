import { describe, expect, it } from "vitest";
import { createSeenLinks } from "./seen-links.ts";

describe("the links that a worker has seen", () => {
  it("are each job's own", () => {
    const seenBy = createSeenLinks<number>(1_000);
    seenBy("one").set("/a", 0);

    expect([seenBy("one").get("/a"), seenBy("two").get("/a")]).toEqual([0, undefined]);
  });

  it("are forgotten when many others have come, unless pages keep having them", () => {
    const seen = createSeenLinks<number>(1_000)("job");
    seen.set("/once", 1);
    seen.set("/menu", 1);

    for (let index = 0; index < 100; index++) {
      seen.set(`/p/${index}`, 2);
      seen.get("/menu");
    }

    expect([seen.get("/once"), seen.get("/menu"), seen.get("/p/99")]).toEqual([undefined, 1, 2]);
  });
});
