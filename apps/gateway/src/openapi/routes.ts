import type { Route } from "../http/api.ts";
import { REFERENCE_ROUTES } from "./reference-page.ts";

/** The API's description and its reference page. Few gateways are ever asked, so it is made at the first request. */
export function openApiRoutes(others: Route[], isReaders: (path: string) => boolean): Route[] {
  let text: string | undefined;
  const document: Route = {
    method: "GET",
    path: "/openapi.json",
    needsKey: false,
    async handle(c) {
      const { describeApi } = await import("./document.ts");
      text ??= JSON.stringify(describeApi([...others, document], isReaders));
      return c.body(text, 200, { "content-type": "application/json" });
    },
  };
  return [document, ...REFERENCE_ROUTES];
}
