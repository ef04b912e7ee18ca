import { Firecrawl } from "@mendable/firecrawl-js";
import { afterAll, beforeEach } from "vitest";
import { startModelServer } from "../support/models.ts";
import { query } from "../support/stores.ts";
import { sharedCluster } from "../support/suite.ts";

export const API_KEY = "test-key";

export const PRODUCT = {
  type: "object",
  properties: { name: { type: "string" }, price: { type: "number" } },
  required: ["name", "price"],
};

export const article = (title, ...paragraphs) =>
  `<!doctype html><html lang="en"><head><title>${title}</title></head><body><main><h1>${title}</h1>${paragraphs
    .map((text) => `<p>${text}</p>`)
    .join("")}</main></body></html>`;

export const product = (name, price, more = "It is in stock, and it ships tomorrow.") =>
  article(name, `The price is ${price} euros.`, more);

export const CHALLENGE = {
  headers: { "cf-mitigated": "challenge" },
  body: article("Just a moment...", "Checking your browser before you go on."),
};

/** What a sensible model would make of a `product` page. */
export function readsProducts({ task, data }) {
  const name = /^# (.+)$/m.exec(data)?.[1];
  const price = /price is ([\d.]+) euros/.exec(data)?.[1];
  if (task === "extract") return { json: { name, price: price && Number(price) } };
  if (task === "highlights") return { json: [`The price is ${price} euros.`, "It comes with a free boat."] };
  return task === "question" ? `${price} euros.` : `A page about ${name}.`;
}

/** A cluster whose model is a local server, which starts each test afresh, and the real SDK for it. */
export async function clusterWithModel(env = {}, { reply = readsProducts, ...options } = {}) {
  const model = await startModelServer({ reply });
  afterAll(model.close);
  beforeEach(model.reset);
  const settings = {
    ...model.env("openai"),
    LONGLINE_API_KEY: API_KEY,
    LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
    ...env,
  };
  const cluster = await sharedCluster(settings, options);
  return { model, cluster, api: cluster.api, client: new Firecrawl({ apiUrl: cluster.url, apiKey: API_KEY }) };
}

/** The tables in which some row, read as text, holds `text`. */
export async function tablesHolding(databaseUrl, text) {
  const tables = await query(databaseUrl, "select tablename as name from pg_tables where schemaname = 'public'");
  const looks = tables.map(
    ({ name }) => `select '${name}' as name from "${name}" as row where strpos(row::text, '${text}') > 0`,
  );
  return (await query(databaseUrl, looks.join(" union "))).map(({ name }) => name);
}
