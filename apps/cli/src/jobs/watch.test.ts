import { describe, expect, it } from "vitest";
import { createNotices } from "./watch.ts";

/** What is told of each of these states, which come three seconds apart. */
function noticesOf(...states) {
  const tell = createNotices();
  return states.map((state, index) => tell({ id: "7", status: "processing", completed: 0, ...state }, index * 3_000));
}

describe("whoever watches a job is told", () => {
  const held = (domain, message) => ({ waiting: [{ reason: "retryAfter", domain, message }] });

  it("once of a pause, and once of its end", () => {
    expect(noticesOf({ paused: true }, { paused: true }, { paused: false }, {})).toEqual([
      ['The job is paused. Go on with "longline jobs resume 7".'],
      [],
      ["The job was resumed."],
      [],
    ]);
  });

  it("once of each reason for which it stands still", () => {
    const states = [held("a.test", "9 s"), held("a.test", "6 s"), held("a.test", "3 s"), held("b.test", "Down")];
    expect(noticesOf(...states)).toEqual([[], ["Waiting: 6 s"], [], ["Waiting: Down"]]);
  });

  it("of no wait while pages arrive", () => {
    expect(noticesOf(...[1, 2, 3].map((completed) => ({ completed, ...held("a.test", "9 s") }))).flat()).toEqual([]);
  });

  it("when its destination fails, and when it works again", () => {
    const states = ["writing", "failing", "failing", "writing"].map((status) => ({
      destination: { url: "s3://b/p", status, error: "Access denied." },
    }));
    expect(noticesOf(...states).flat()).toEqual([
      "Could not write to s3://b/p, and the server keeps trying: Access denied.",
      "Writing to s3://b/p works again.",
    ]);
  });
});
