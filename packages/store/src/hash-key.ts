import { hash } from "node:crypto";

/** A 128-bit digest, spelled as Postgres spells a `uuid`. */
export function hashKey(text: string | Buffer): string {
  const hex = hash("sha256", text, "hex");
  // Joined, because a template literal would keep all five slices in memory, for every URL of a batch.
  return [hex.slice(0, 8), hex.slice(8, 12), hex.slice(12, 16), hex.slice(16, 20), hex.slice(20, 32)].join("-");
}
