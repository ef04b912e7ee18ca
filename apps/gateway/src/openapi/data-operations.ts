import {
  among,
  integer,
  listOf,
  noted,
  object,
  ref,
  type Schema,
  string,
  success,
  uuid,
  withData,
} from "./json-schema.ts";
import { V1_SEARCH_DATA } from "./model-answers.ts";
import { type Catalogue, does, submits } from "./operation.ts";

const url = "https://example.com";

const search = (data: Schema) =>
  does(
    "Search the web, and optionally scrape the hits or answer from them",
    { allOf: [success({ id: uuid, creditsUsed: integer, data }), ref("SearchAnswer")] },
    {
      ...submits("SearchRequest", { query: "longline fishing", limit: 3 }),
      description: "A 501 unless LONGLINE_SEARXNG_URL is set.",
    },
  );

const monitor = withData(ref("Monitor"));
const next = noted(string, "Present only while more pages are stored");

/** Firecrawl's routes that need a model, a search provider or a schedule. */
export const DATA_OPERATIONS: Catalogue = {
  Extract: {
    "POST /v*/extract": does(
      "Start reading one set of data from several pages",
      success({ id: uuid, status: among("processing"), urls: integer, invalidURLs: listOf(string) }),
      {
        ...submits("ExtractRequest", { urls: [url], prompt: "The site's purpose" }),
        description: "Needs a model, and `schema` or `prompt`. A URL that ends in `/*` is crawled.",
      },
    ),
    "GET /v*/extract/:id": does("Read an extract job's status and data", ref("ExtractStatus")),
    "DELETE /v*/extract/:id": does("Cancel an extract job", success({ status: among("cancelled") })),
  },
  Search: {
    "POST /v2/search": search(ref("SearchHits")),
    "POST /v1/search": search(V1_SEARCH_DATA),
  },
  Monitors: {
    "POST /v2/monitor": does("Create a monitor", monitor, {
      ...submits("NewMonitor", {
        name: "home page",
        schedule: { cron: "0 6 * * *", timezone: "Europe/Oslo" },
        targets: [{ type: "scrape", urls: [url] }],
      }),
      description: "`schedule` needs `cron` or `text`.",
    }),
    "GET /v2/monitor": does("List the team's monitors, newest first", withData(listOf(ref("Monitor")))),
    "GET /v2/monitor/:id": does("Read a monitor", monitor),
    "PATCH /v2/monitor/:id": does("Change or pause a monitor. Null removes `webhook` or `goal`", monitor, {
      bodyName: "MonitorChanges",
      example: { status: "paused" },
    }),
    "DELETE /v2/monitor/:id": does("Delete a monitor and its checks", success({})),
    "POST /v2/monitor/:id/run": does("Start a check now", success({ id: uuid, data: ref("Check") }), {
      description: "A 409 while another check runs.",
      takesIdempotencyKey: true,
    }),
    "GET /v2/monitor/:id/checks": does("List a monitor's checks, newest first", withData(listOf(ref("Check")))),
    "GET /v2/monitor/:id/checks/:checkId": does(
      "Read a check and some of its pages",
      success({ data: { allOf: [ref("Check"), object({ pages: listOf(ref("CheckPage")) }, { next })] } }, { next }),
    ),
  },
};
