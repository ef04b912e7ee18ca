import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";

/** Bytes that wait for a bucket, however long it takes, without taking memory. */
export interface Spooled {
  read(): Buffer | Readable;
  close(): Promise<void>;
}

const MOST_BYTES_IN_MEMORY = 256 * 1_024;
const BYTES_PER_READ = 256 * 1_024;

async function* chunksOf(file: FileHandle, bytes: number): AsyncIterable<Buffer> {
  for (let position = 0; position < bytes; ) {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(BYTES_PER_READ), position });
    if (bytesRead === 0) throw new Error("A part's temporary file ended early.");
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** The temporary file loses its name before it gets its content, so no page outlasts a courier that is killed. */
export async function spool(data: Uint8Array): Promise<Spooled> {
  const bytes = data.length;
  if (bytes <= MOST_BYTES_IN_MEMORY) return inMemory(Buffer.from(data));
  const path = join(tmpdir(), `longline-part-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  try {
    await unlink(path);
    await file.writeFile(data);
  } catch (error) {
    await file.close();
    throw error;
  }
  return onDisk(file, bytes);
}

const inMemory = (data: Buffer): Spooled => ({ read: () => data, close: async () => {} });

const onDisk = (file: FileHandle, bytes: number): Spooled => ({
  read: () => Readable.from(chunksOf(file, bytes), { objectMode: false }),
  close: () => file.close(),
});
