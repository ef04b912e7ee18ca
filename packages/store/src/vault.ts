import { createCipheriv, createDecipheriv, createHmac, hash, hkdfSync, randomBytes } from "node:crypto";
import { LonglineError } from "@longline/core";

/** A JSON value under AES-256-GCM, as `<key id>.<nonce, tag and ciphertext in base64url>`. */
export type Sealed<Value> = string & { readonly sealed: Value };

export interface Vault {
  seal<Value>(value: Value): Sealed<Value>;
  /** Throws `unavailable` without the key, since another process may have it. */
  open<Value>(sealed: Sealed<Value>): Value;
  /** Encrypts the value again under the current key. Undefined if it already is, or if its own key is unknown. */
  reseal<Value>(sealed: Sealed<Value>): Sealed<Value> | undefined;
  /** A keyed hash, by which a secret can be recognised but not guessed. */
  fingerprint(text: string): string;
}

const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

const WRONG_SECRET_KEY =
  "A stored secret was encrypted with another LONGLINE_SECRET_KEY than this process has. Give every role the same.";

function derive(secret: string): [id: string, key: Buffer] {
  const key = Buffer.from(hkdfSync("sha256", secret, "longline", "stored secrets", 32));
  return [hash("sha256", key, "hex").slice(0, 8), key];
}

/** Encrypts with `secret`. Decrypts what was encrypted with `secret` or with one of the `others`. */
export function createVault(secret: string, others: string[]): Vault {
  const [id, key] = derive(secret);
  const keys = new Map([...others.map(derive), [id, key]]);

  const vault: Vault = {
    seal<Value>(value: Value) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, key, nonce);
      const data = [cipher.update(JSON.stringify(value)), cipher.final()];
      return `${id}.${Buffer.concat([nonce, cipher.getAuthTag(), ...data]).toString("base64url")}` as Sealed<Value>;
    },

    open(sealed) {
      const [keyId = "", text = ""] = sealed.split(".");
      const opener = keys.get(keyId);
      if (!opener) throw new LonglineError("unavailable", WRONG_SECRET_KEY);
      const bytes = Buffer.from(text, "base64url");
      const decipher = createDecipheriv(CIPHER, opener, bytes.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
      decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const data = [decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()];
      return JSON.parse(Buffer.concat(data).toString());
    },

    fingerprint: (text) => createHmac("sha256", secret).update(`fingerprint ${text}`).digest("hex"),

    reseal(sealed) {
      const [keyId = ""] = sealed.split(".");
      return keyId !== id && keys.has(keyId) ? vault.seal(vault.open(sealed)) : undefined;
    },
  };
  return vault;
}
