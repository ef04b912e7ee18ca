import { createHmac, timingSafeEqual } from "node:crypto";
import { type Asset, LonglineError } from "@longline/core";
import { isUuid } from "./ids.ts";
import type { Runtime } from "./runtime.ts";

/** Screenshots and PDFs are fetched with no key, so their URLs are signed. They go when their job does. */
export interface Assets {
  urlOf(publicUrl: string, asset: Asset & { id: string }): Promise<string>;
  /** Throws `not_found` for a bad signature too. */
  read(id: string, signature: string): Promise<Asset>;
}

const EXTENSIONS: Record<Asset["contentType"], string> = {
  "image/png": "png",
  "image/jpeg": "jpg",
  "application/pdf": "pdf",
};

export function createAssets({ store, settings }: Runtime<"results" | "cluster">): Assets {
  let secret = settings.secretKey;

  async function signatureOf(id: string): Promise<string> {
    secret ??= await store.cluster.generatedSecret();
    return createHmac("sha256", secret).update(`asset ${id}`).digest("base64url");
  }

  return {
    urlOf: async (publicUrl, { id, contentType }) =>
      `${publicUrl}/assets/${id}.${EXTENSIONS[contentType]}?signature=${await signatureOf(id)}`,

    async read(id, signature) {
      const [given, right] = [Buffer.from(signature), Buffer.from(await signatureOf(id))];
      const isSigned = isUuid(id) && given.length === right.length && timingSafeEqual(given, right);
      const asset = isSigned && (await store.results.readAsset(id));
      if (!asset) throw new LonglineError("not_found", "There is no such file. Its job may have expired.");
      return asset;
    },
  };
}
