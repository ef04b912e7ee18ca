import type { LookupAddress } from "node:dns";
import { isIP } from "node:net";
import { bareHost } from "../urls.ts";

/** The addresses of each name and alias, by its lower-case spelling, IPv4 first. */
export function parseHostsFile(text: string): Map<string, LookupAddress[]> {
  const addressesByName = new Map<string, LookupAddress[]>();
  for (const line of text.split("\n")) {
    const [address = "", ...names] = line.replace(/#.*/, "").trim().split(/\s+/);
    const family = isIP(address);
    if (!family) continue;
    for (const name of names.map(bareHost)) {
      const known = addressesByName.get(name) ?? [];
      if (known.some((entry) => entry.address === address)) continue;
      addressesByName.set(
        name,
        [...known, { address, family }].sort((a, b) => a.family - b.family),
      );
    }
  }
  return addressesByName;
}
