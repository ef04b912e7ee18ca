import { describe, expect, it } from "vitest";
import { createLeasing } from "./leasing.ts";

const laneOf = (domain, tier = "bulk") => ({ jobId: "job", domain, engine: "http", tier });

/** The hands that turns get when they ask while an earlier lease is out. */
async function deal(open, asks) {
  const statements = [];
  const lease = createLeasing({
    async leaseFromLanes(_lane, wanted) {
      statements.push(wanted);
      return wanted.flatMap(({ domain, count }) =>
        (open[domain] ?? []).splice(0, count).map((key) => ({ domain, key })),
      );
    },
  });
  const [, ...hands] = await Promise.all(
    [["first", 1], ...asks].map(([domain, count]) => lease(laneOf(domain), count)),
  );
  return { hands: hands.map((hand) => hand.map(({ key }) => key).join("")), statements: statements.slice(1) };
}

describe("leasing", () => {
  it("asks once for all of a job's turns, and deals each its own lane's pages up to its count", async () => {
    const { hands, statements } = await deal({ a: [..."123456"], b: [..."xyz"] }, [
      ["a", 1],
      ["b", 2],
      ["a", 3],
    ]);
    expect(hands).toEqual(["1", "xy", "234"]);
    expect(statements).toEqual([
      [
        { domain: "a", count: 4 },
        { domain: "b", count: 2 },
      ],
    ]);
  });

  it("shares too few pages evenly, and drops none", async () => {
    const { hands } = await deal({ a: [..."123"] }, [
      ["a", 8],
      ["a", 8],
      ["empty", 8],
    ]);
    expect(hands).toEqual(["13", "2", ""]);
  });

  it("leases a scrape's page on the scrapes' own connections", async () => {
    const lease = createLeasing({ forScrapes: { leasePages: async ({ domain }) => [{ domain }] } });
    expect(await lease(laneOf("a", "scrape"), 1)).toEqual([{ domain: "a" }]);
  });
});
