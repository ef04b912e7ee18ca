import { OUTCOMES } from "@longline/core";
import { page, redirect, status } from "../support/site.ts";

export const counts = (some) => ({ ...Object.fromEntries(OUTCOMES.map((name) => [name, 0])), ...some });

const html = (body) => `<!doctype html><html><head><title>Shop</title></head><body>${body}</body></html>`;
const challenge = `<html><head><title>Just a moment...</title></head><body><p>Checking your browser before accessing the shop.</p></body></html>`;

/** A path for each way that a page can end, named after its outcome. */
export const mixedRoutes = () => ({
  "/ok": page("Fine"),
  "/blocked/200": challenge,
  "/blocked/403": { status: 403, body: challenge },
  "/httpError/404": status(404),
  "/httpError/500": status(500),
  "/lowQuality": html(""),
  "/failed": redirect("/failed"),
});

export const MIXED = counts({ ok: 1, blocked: 2, httpError: 2, lowQuality: 1, failed: 1 });

export const outcomeNamedIn = (url) => new URL(url).pathname.split("/")[1];

export const linesOf = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export async function exportOf(api, id, query = "") {
  const { status, text, headers } = await api.get(`/v1/jobs/${id}/export${query}`);
  if (status !== 200) throw new Error(`The export answered ${status}: ${text}`);
  return { rows: linesOf(text), headers };
}

export const rowsOf = async (api, id, query) => (await exportOf(api, id, query)).rows;

export const retry = (api, id, outcomes) => api.post(`/v1/jobs/${id}/retry`, { outcomes });

export const urlsOf = (rows) => rows.map(({ url }) => url).sort();
