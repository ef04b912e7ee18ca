import { hash, randomBytes } from "node:crypto";

const KEY_SHAPE = /^ll_[\w-]{43}$/;
const PREFIX_LENGTH = 9;

export const hashOfKey = (key: string) => hash("sha256", key, "hex");

/** Whether Longline could have made it. */
export const hasKeyShape = (key: string) => KEY_SHAPE.test(key);

/** base64url, because a key also travels as a WebSocket subprotocol. */
export function mintKey(): { key: string; hash: string; prefix: string } {
  const key = `ll_${randomBytes(32).toString("base64url")}`;
  return { key, hash: hashOfKey(key), prefix: key.slice(0, PREFIX_LENGTH) };
}
