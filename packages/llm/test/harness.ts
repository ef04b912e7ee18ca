import { afterAll, beforeEach } from "vitest";
import { startModelServer } from "../../../test/support/models.ts";
import { createModel } from "../src/index.ts";

export { inTurn, PROVIDERS, SERVER_KEY } from "../../../test/support/models.ts";

export const PAGE = { url: "https://shop.test/kettle", text: "# Kettle\n\nIt costs 25 euros.\n\nIt holds two litres." };
export const PRICE = {
  type: "object",
  properties: { price: { type: "number" }, note: { type: "string" } },
  required: ["price"],
};
/** A window that `longPage` does not fit. */
export const SMALL = { contextTokens: 2_000 };

export function longPage(sections = 12) {
  const section = (_, at) => `## Job ${at + 1}\n\n${"Some words about the work. ".repeat(30)}`;
  return { url: "https://jobs.test/", text: Array.from({ length: sections }, section).join("\n\n") };
}

export function failureOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`It gave ${JSON.stringify(value)} and did not fail.`)),
    (error) => error,
  );
}

/** A mock for the file, and a maker of models that call it. */
export async function useModels(serverOptions) {
  const server = await startModelServer(serverOptions);
  beforeEach(() => server.reset());
  afterAll(() => server.close());
  const model = (config = {}, options = {}) =>
    createModel(
      { ...server.config(config.provider), ...config },
      { fetch, timeoutMs: 20_000, attempts: 3, retryBaseMs: 1, signal: new AbortController().signal, ...options },
    );
  return { server, model };
}
