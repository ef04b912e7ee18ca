import { readFileSync } from "node:fs";
import { MAX_URL_LENGTH } from "@longline/core";
import { expect, it } from "vitest";
import { LIMITS } from "../../apps/gateway/src/input/limits.ts";
import { SITEMAP_MAX_URLS } from "../../packages/net/src/sitemap/sitemap.ts";
import { SITEMAP_MAX_LEVELS } from "../../packages/pipeline/src/page/find-sitemaps.ts";
import { SITEMAP_MAX_BYTES } from "../../packages/pipeline/src/page/load.ts";

const MIB = 2 ** 20;
const ROWS = {
  Body: ["bodyBytes"],
  "Body of `/batch/scrape`": ["batchBodyBytes"],
  "Memory in a gateway for bodies over 2 MiB": ["heldBodyBytes"],
  "An uploaded file": ["uploadBytes"],
  "Memory in a gateway for uploads": ["heldUploadBytes"],
  "Wait for that memory, before a 503": ["uploadWaitMs"],
  JSON: ["jsonDepth", "jsonValues", "jsonKeys"],
  "`urls`": ["batchUrls"],
  "An entry's `customId`, `metadata`": ["customIdChars", "metadataBytes"],
  "A row of an uploaded list": ["listRowChars"],
  "A URL": [MAX_URL_LENGTH],
  "`limit`": ["crawlPages", "mapLinks"],
  "`maxDepth`, `maxDiscoveryDepth`": ["depth"],
  "`timeout`, `delay`": ["timeoutMs", "delaySeconds"],
  "`maxConcurrency`": ["concurrency"],
  "Selectors, path patterns and other lists": ["listItems", "textChars", "listChars"],
  "`headers`": ["headers", "headerChars"],
  "A job's `name` and `metadata`": ["jobNameChars", "metadataBytes"],
  "`webhook.batchSize`": ["webhookBatchSize"],
  "`actions`": ["actions", "waitMs"],
  "An action's `script` or `text`": ["scriptChars"],
  "`waitFor`, `viewport`": ["waitMs", "viewportWidth", "viewportHeight"],
  "A chunk's size, `topK`": ["chunkChars", "topK"],
  "A sitemap, unpacked": [SITEMAP_MAX_BYTES, SITEMAP_MAX_URLS],
  "A prompt, a style prompt, `maxContentChars`": ["promptChars", "styleChars", "contentChars"],
  "A search's `limit`": ["searchHits"],
  "An extract job": ["extractUrls", "extractSites", "extractSitePages"],
  "A monitor": ["monitorTargets", "listItems", "monitorQueries"],
  "Sitemap nesting": [SITEMAP_MAX_LEVELS],
};

it("states every limit in the manual's table, with the value that the code has", () => {
  const manual = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
  const stated = {};
  for (const [, what, most] of manual.split("\n## Limits\n")[1].matchAll(/^\| (.+?) +\| (.+?) +\|$/gm)) {
    const figures = [...most.matchAll(/(\d[\d,]*)( MiB)?/g)];
    stated[what] = figures.map(([, digits, unit]) => Number(digits.replaceAll(",", "")) * (unit ? MIB : 1));
  }
  const inCode = Object.entries(ROWS).map(([what, names]) => [what, names.map((name) => LIMITS[name] ?? name)]);
  expect(stated).toMatchObject(Object.fromEntries(inCode));
  expect(Object.values(ROWS).flat()).toEqual(expect.arrayContaining(Object.keys(LIMITS)));
});
