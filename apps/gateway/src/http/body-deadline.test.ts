import { EventEmitter } from "node:events";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { isUrlUpload } from "../firecrawl/batch-upload.ts";
import { createBodyDeadline } from "./body-deadline.ts";

const UPLOAD = "/v2/batch/scrape/urls";
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** The minute in which a body is cut off, if that is within an hour. */
function minuteOfCut(url, eachMinute) {
  const headers = { "transfer-encoding": "chunked" };
  const request = Object.assign(new EventEmitter(), { method: "POST", url, headers, socket: { bytesRead: 0 } });
  const answer = {};
  const onLate = vi.fn();
  createBodyDeadline({ limitMs: 600_000, isStreamed: isUrlUpload, onLate })(request, answer);
  for (let minute = 1; minute <= 60; minute++) {
    eachMinute({ request, answer, minute });
    vi.advanceTimersByTime(60_000);
    if (onLate.mock.lastCall?.[0].code === "ERR_HTTP_REQUEST_TIMEOUT") return minute;
  }
  return "never";
}

const trickle = ({ request }) => request.socket.bytesRead++;

describe("a body with a limit of ten minutes", () => {
  it.each([UPLOAD, `${UPLOAD}/`, "/v1/batch/scrape/some-id/urls?options={}"])("may keep coming to %s", (url) => {
    expect(minuteOfCut(url, trickle)).toBe("never");
  });

  it.each(["/v2/batch/scrape", `/v2/parse?${UPLOAD}`])("must arrive at %s within them", (url) => {
    expect(minuteOfCut(url, trickle)).toBe(10);
  });

  it("is cut off that long after an upload stalls", () => {
    expect(minuteOfCut(UPLOAD, (now) => now.minute <= 20 && trickle(now))).toBe(30);
  });

  it("is cut off that long after an upload is refused, though it keeps coming", () => {
    expect(minuteOfCut(UPLOAD, (now) => trickle(now) && Object.assign(now.answer, { writableEnded: true }))).toBe(11);
  });

  it("is not blamed while the gateway is behind with an upload", () => {
    expect(minuteOfCut(UPLOAD, ({ request }) => Object.assign(request, { readableLength: 1 }))).toBe("never");
  });

  it("may wait for its answer once it has arrived", () => {
    expect(minuteOfCut("/v2/scrape", ({ request }) => Object.assign(request, { complete: true }))).toBe("never");
  });
});
