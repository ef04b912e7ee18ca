import { among, boolean, integer, listOf, object, ref, string, success, time, uuid, withData } from "./json-schema.ts";
import { type Catalogue, does } from "./operation.ts";

const job = ref("ReaderJob");
const pagination = ref("Pagination");
const subscription = withData(ref("Subscription"));
const replayed = withData(object({ id: uuid, replayed: integer }));
const RESUMES = { description: "Send `Last-Event-ID` to resume." };

export const READER_OPERATIONS: Catalogue = {
  Reader: {
    "POST /v1/read": {
      summary: "Scrape a page, or start a batch or a crawl",
      description:
        "`url` alone is a scrape (200). `urls` is a batch, and `url` with `maxDepth` or `maxPages` a crawl (201).",
      bodyName: "ReadRequest",
      example: { url: "https://example.com" },
      takesIdempotencyKey: true,
      answers: { 200: withData(ref("ReaderPage")), 201: withData(job) },
    },
    "GET /v1/jobs": does("List the team's batches and crawls", success({ data: listOf(job), pagination })),
    "GET /v1/jobs/:id": does(
      "Read a job and a page of its results",
      success({ data: { allOf: [job, object({ results: listOf(ref("ReaderResult")) })] }, pagination }),
    ),
    "DELETE /v1/jobs/:id": does("Cancel a job", withData(object({ id: uuid, status: among("cancelled") }))),
    "POST /v1/jobs/:id/retry": does(
      "Fetch a job's failed pages again",
      withData(object({ id: uuid, status: among("processing"), retrying: integer })),
    ),
    "GET /v1/jobs/:id/export": does("Download a job's results as JSON Lines", "application/x-ndjson"),
    "GET /v1/jobs/:id/stream": does("Follow a job's progress and pages", "text/event-stream", RESUMES),
    "GET /v1/events": does("Follow all of the team's jobs", "text/event-stream", RESUMES),
    "GET /v1/usage/credits": does(
      "Read the team's credits",
      withData(
        object({ balance: integer, limit: integer, used: integer, reserved: integer, tier: string, resetAt: time }),
      ),
    ),
  },
  Webhooks: {
    "POST /v1/webhooks": {
      summary: "Subscribe to the team's events",
      bodyName: "NewSubscription",
      example: { name: "indexer", url: "https://example.com/hook", events: ["job.completed"] },
      answers: { 201: subscription },
    },
    "GET /v1/webhooks": does("List the subscriptions", withData(listOf(ref("Subscription")))),
    "GET /v1/webhooks/secret": does("Read the team's signing secret", withData(object({ secret: string }))),
    "GET /v1/webhooks/:id": does("Read a subscription", subscription),
    "PATCH /v1/webhooks/:id": does("Change a subscription", subscription, {
      bodyName: "SubscriptionChanges",
      example: { active: false },
    }),
    "DELETE /v1/webhooks/:id": does("Delete a subscription", withData(object({ id: uuid, deleted: boolean }))),
    "GET /v1/webhooks/:id/deliveries": does("List a subscription's deliveries", ref("DeliveryLog")),
    "GET /v1/jobs/:id/deliveries": does("List a job's deliveries", ref("DeliveryLog")),
    "POST /v1/jobs/:id/deliveries/replay": does("Send a job's failed deliveries again", replayed),
    "GET /v1/deliveries/:id": does("Read a delivery", withData(ref("Delivery"))),
    "POST /v1/deliveries/:id/replay": does("Send a delivery again", replayed),
  },
};
