import { type Location, splitBucketUrl } from "@longline/core";

/** Every character but the unreserved ones, which is how the signature spells a key too. */
const encode = (segment: string) =>
  encodeURIComponent(segment).replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

/** A file's address: in path style with an `endpoint`, and otherwise at the bucket's own host on Amazon's S3. */
export function objectUrlOf({ url, endpoint, region }: Omit<Location, "format">, name: string): URL {
  const { bucket, prefix } = splitBucketUrl(url);
  const key = [...(prefix ? prefix.split("/") : []), name].map(encode).join("/");
  if (endpoint) return new URL(`${endpoint}/${bucket}/${key}`);
  const host = `s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
  // Amazon's certificate covers one label, so a name with dots cannot be a host.
  const isHostLabel = /^[a-z\d-]{3,63}$/.test(bucket);
  return new URL(isHostLabel ? `https://${bucket}.${host}/${key}` : `https://${host}/${bucket}/${key}`);
}
