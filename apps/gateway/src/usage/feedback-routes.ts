import { randomUUID } from "node:crypto";
import type { GatewayContext } from "../http/context.ts";
import { integer, success, uuid } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";

/** Firecrawl's MCP server urges agents to send feedback, and an error would derail them. Nothing is kept. */
export function feedbackRoutes(): Routes {
  const described = describe({
    tag: "Usage",
    summary: "Accept feedback and discard it",
    access: "stateless",
    answers: { 200: success({ feedbackId: uuid, creditsRefunded: integer }) },
  });
  const discard = (c: GatewayContext) => c.json({ success: true, feedbackId: randomUUID(), creditsRefunded: 0 });
  return createRoutes().post("/feedback", described, discard).post("/search/:id/feedback", described, discard);
}
