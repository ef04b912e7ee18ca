import { expect, it } from "vitest";
import { createSlots } from "./slots.ts";

it("serves urgent waiters first, and passes over one that has left", async () => {
  const slots = createSlots(1);
  const { signal } = new AbortController();
  const leaving = new AbortController();
  const served: string[] = [];
  const wait = (name: string, isUrgent: boolean) =>
    slots.take(isUrgent, signal).then(() => {
      served.push(name);
      slots.give();
    });

  await slots.take(false, signal);
  const left = slots.take(true, leaving.signal);
  const waiting = [wait("first", false), wait("second", false), wait("urgent", true)];
  leaving.abort(new Error("left"));
  await expect(left).rejects.toThrow("left");
  slots.give();
  await Promise.all(waiting);

  expect(served).toEqual(["urgent", "first", "second"]);
});
