import { unzipSync } from "fflate";
import { unreadable } from "./document.ts";

const MAX_ENTRIES = 20_000;

/** Unpacks the entries that `wants` picks. No entry is unpacked past the size that it declares. */
export function unzip(bytes: Uint8Array, wants: (name: string, sizeBytes: number) => boolean) {
  let entries = 0;
  return unzipSync(bytes, {
    filter({ name, size, originalSize, compression }) {
      if (++entries > MAX_ENTRIES) throw unreadable(`The file is an archive of more than ${MAX_ENTRIES} entries.`);
      return wants(name, compression === 0 ? size : originalSize);
    },
  });
}

/** The names in an archive's directory, as far as it can be read. */
export function namesInZip(bytes: Uint8Array): string[] {
  const names: string[] = [];
  try {
    unzip(bytes, (name) => names.push(name) < 0);
  } catch {
    // The caller is only telling kinds of archive apart.
  }
  return names;
}
