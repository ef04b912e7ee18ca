import type { Route } from "../http/description.ts";
import { object, string } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";

/** Few gateways are ever asked for the document, so its generator is loaded at the first request. */
export function documentRoute(allRoutes: () => Route[]): Routes {
  let text: string | undefined;
  return createRoutes().get(
    "/openapi.json",
    describe({
      tag: "Operations",
      summary: "Read this document",
      access: "public",
      answers: { 200: object({ openapi: string }) },
    }),
    async (c) => {
      const { describeApi } = await import("./document.ts");
      text ??= JSON.stringify(describeApi(allRoutes()));
      return c.body(text, 200, { "content-type": "application/json" });
    },
  );
}
