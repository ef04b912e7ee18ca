import { integer, listOf, object, ref, string, withData } from "./json-schema.ts";
import { type Catalogue, does } from "./operation.ts";

const team = withData(ref("Team"));
const key = withData(ref("Key"));
const health = object({ status: string });
const policy = withData(ref("Policy"));

export const OPERATOR_OPERATIONS: Catalogue = {
  Admin: {
    "GET /admin/teams": does("List the teams", withData(listOf(ref("Team")))),
    "POST /admin/teams": {
      summary: "Create a team",
      bodyName: "NewTeam",
      example: { name: "search" },
      answers: { 201: team },
    },
    "GET /admin/teams/:id": does("Read a team", team),
    "PATCH /admin/teams/:id": does("Change a team", team, { bodyName: "TeamChanges", example: { rateLimitRpm: 600 } }),
    "GET /admin/teams/:id/webhook-secret": does("Read a team's signing secret", withData(object({ secret: string }))),
    "GET /admin/keys": does("List the keys, revoked ones included", withData(listOf(ref("Key")))),
    "POST /admin/keys": {
      summary: "Create a key",
      bodyName: "NewKey",
      example: { name: "indexer" },
      answers: { 201: key },
    },
    "DELETE /admin/keys/:id": does("Revoke a key", key),
    "GET /admin/policy": does("Read the cluster's policy, or a team's", policy),
    "PUT /admin/policy": does("Replace a policy", policy, { bodyName: "Policy", example: { maxPages: 5000 } }),
    "PATCH /admin/policy": does("Change a policy's rules. Null removes one", policy, {
      bodyName: "PolicyChanges",
      example: { maxPages: null },
    }),
    "GET /admin/domains": does("List the busy and troubled domains", withData(listOf(object({ domain: string })))),
    "GET /admin/cache": does("Read the cache's limits", withData(object({}))),
    "GET /admin/cache/stats": does("Count the cache's entries, bytes and hits", withData(object({}))),
    "GET /admin/cache/check": does("List a URL's cache entries", withData({})),
    "DELETE /admin/cache": does("Clear the cache, or one URL", withData(object({ removed: integer }))),
  },
  Operations: {
    "GET /healthz": does("Check that the process runs", health),
    "GET /readyz": {
      summary: "Check that the gateway can take requests",
      answers: { 200: health, 503: health },
    },
    "GET /metrics": does("Read the Prometheus metrics", "text/plain"),
    "GET /openapi.json": does("Read this document", object({ openapi: string })),
  },
};
