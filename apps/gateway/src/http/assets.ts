import { type Asset, LonglineError } from "@longline/core";
import type { createAssets } from "@longline/pipeline";
import type { Route } from "./api.ts";

export type AssetReader = Pick<ReturnType<typeof createAssets>, "read">;

const EXTENSIONS: Record<Asset["contentType"], string> = {
  "image/png": "png",
  "image/jpeg": "jpg",
  "application/pdf": "pdf",
};

const HEADERS = {
  // The bytes come from somebody else's page, and share an origin with the API.
  "x-content-type-options": "nosniff",
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  // The URL is the secret, and stops working when its job expires.
  "referrer-policy": "no-referrer",
  "cache-control": "private, no-store",
};

/** Screenshots and PDFs. Clients fetch them with no key, so the signature stands in for one. */
export function assetRoute(assets: AssetReader): Route {
  return {
    method: "GET",
    path: "/assets/:file",
    needsKey: false,
    async handle(c) {
      const [, id, extension] = /^([\w-]+)\.(png|jpg|pdf)$/.exec(c.req.param("file") ?? "") ?? [];
      const signature = c.req.query("signature");
      const asset = id && signature ? await assets.read(id, signature) : undefined;
      if (!asset || EXTENSIONS[asset.contentType] !== extension) {
        throw new LonglineError("not_found", "There is no such file. Its URL is incomplete, or has been changed.");
      }
      const headers = { ...HEADERS, "content-type": asset.contentType, "content-length": String(asset.data.length) };
      return c.body(new Uint8Array(asset.data), 200, headers);
    },
  };
}
