import type { LookupAddress } from "node:dns";
import type { LookupFunction } from "node:net";

export type SomeAddresses = [LookupAddress, ...LookupAddress[]];

/** Makes a `lookup` for `net.connect`. `find` is given the family that the socket wants, or 0 for any. */
export function socketLookup(find: (hostname: string, family: number) => Promise<SomeAddresses>): LookupFunction {
  return (hostname, { all, family }, callback) => {
    find(hostname, typeof family === "string" ? Number(family.at(-1)) : (family ?? 0)).then(
      (addresses) => (all ? callback(null, addresses) : callback(null, addresses[0].address, addresses[0].family)),
      (error: Error) => callback(error, []),
    );
  };
}
