import { describe, expect, it } from "vitest";
import { countsOf, createNotices } from "./watch.ts";

/** What is told of each of these states. */
function noticesOf(...states) {
  const tell = createNotices();
  return states.map((state) => tell({ id: "7", status: "processing", completed: 0, ...state }));
}

describe("whoever watches a job is told", () => {
  const held = (domain, until) => ({ waiting: [{ reason: "sitePause", domain, message: `${domain} asked.`, until }] });

  it("once of a pause, and once of its end", () => {
    expect(noticesOf({ paused: true }, { paused: true }, { paused: false }, {})).toEqual([
      ['The job is paused. Go on with "longline jobs resume 7".'],
      [],
      ["The job was resumed."],
      [],
    ]);
  });

  it("once of each reason for which it waits", () => {
    const states = [held("a.test", "2030-01-01T10:00:00.123Z"), held("a.test", "2030-01-01T11:00:00Z"), held("b.test")];
    expect(noticesOf(...states)).toEqual([
      ["Waiting until 2030-01-01T10:00:00Z: a.test asked."],
      [],
      ["Waiting: b.test asked."],
    ]);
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

describe("a job's counts", () => {
  it("include its unchanged and untried URLs", () => {
    const job = { completed: 21, total: 21 };
    expect(countsOf({ ...job, outcomes: { unchanged: 9, untried: 170 } })).toEqual({ completed: 30, total: 200 });
    expect(countsOf(job)).toEqual(job);
  });
});
