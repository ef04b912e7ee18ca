import { type Asset, LonglineError } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { createRoutes, describe, type Routes } from "./routing.ts";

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
export function assetRoute({ assets }: Deps): Routes {
  return createRoutes().get(
    "/assets/:file",
    describe({
      tag: "Scrape",
      summary: "Download a screenshot or a PDF",
      access: "signedUrl",
      description: "Use the URL as a document gives it: its `signature` parameter stands in for a key.",
      query: z.object({ signature: z.string() }),
      answers: { 200: "*/*" },
    }),
    async (c) => {
      const [, id, extension] = /^([\w-]+)\.(png|jpg|pdf)$/.exec(c.req.param("file")) ?? [];
      const signature = c.req.query("signature");
      const asset = id && signature ? await assets.read(id, signature) : undefined;
      if (!asset || EXTENSIONS[asset.contentType] !== extension) {
        throw new LonglineError("not_found", "There is no such file. Its URL is incomplete, or has been changed.");
      }
      const headers = { ...HEADERS, "content-type": asset.contentType, "content-length": String(asset.data.length) };
      return c.body(new Uint8Array(asset.data), 200, headers);
    },
  );
}
