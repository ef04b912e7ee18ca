import { type Snapshot, snapshotScript } from "../in-page/snapshot.ts";
import type { Part, Source } from "./types.ts";

/** Reads a document, or the elements that the expression `roots` gives. Undefined if the page did not answer. */
export async function takePart(
  { evaluate }: Pick<Source, "evaluate">,
  maxBytes: number,
  roots?: string,
): Promise<Part | "tooLarge" | undefined> {
  const taken = await evaluate<Snapshot>(snapshotScript(maxBytes, roots));
  if (!taken) return undefined;
  const { html } = taken;
  return html !== null && Buffer.byteLength(html) <= maxBytes ? { ...taken, html } : "tooLarge";
}
