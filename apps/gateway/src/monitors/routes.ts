import { CHECK_PAGE_STATUSES, CHECK_STATUSES } from "@longline/core";
import type { MonitorInput, Monitors } from "@longline/pipeline";
import { z } from "zod";
import type { RouteDeps } from "../firecrawl/submit-route.ts";
import type { GatewayContext, Route } from "../http/api.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import { wholeText } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { readJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";
import { parseInput } from "../input/parse-input.ts";
import { MonitorChangesBody, NewMonitorBody, toMonitorChanges } from "./fields.ts";
import { presentCheck, presentMonitor } from "./present.ts";

const DEFAULT_RETENTION_DAYS = 30;
const PAGE = { items: 25, most: 100, maxBytes: 10 * 2 ** 20 };

const limit = wholeText(1).transform((count) => Math.min(count, PAGE.most));
const among = <const Names extends readonly [string, ...string[]]>(names: Names) =>
  z.enum(names, { error: `must be one of ${names.join(", ")}` });

const ListQuery = z.object({ limit, offset: wholeText(0) }).partial();
const ChecksQuery = z.object({ ...ListQuery.shape, status: among(CHECK_STATUSES) }).partial();
const PagesQuery = z.object({ limit, skip: wholeText(0), status: among(CHECK_PAGE_STATUSES) }).partial();

export function monitorRoutes(deps: RouteDeps, monitors: Monitors): Route[] {
  const { version, urlFor } = deps;
  const idOf = (c: GatewayContext) => c.req.param("id") ?? "";
  const find = (c: GatewayContext) => monitors.find(c.var.teamId, idOf(c));

  async function readCall(c: GatewayContext, schema: typeof NewMonitorBody | typeof MonitorChangesBody) {
    const warnings: string[] = [];
    const { text, value } = await readJson(c.req.raw, LIMITS.bodyBytes);
    const fields = parseInput(schema, value, warnings);
    return {
      changes: toMonitorChanges(fields, value as Record<string, unknown>, deps, { c, warnings }),
      caller: callerOf(c, { dialect: version.dialect, route: c.req.path, body: text, warnings }),
      /** The SDK hands its caller nothing but `data`, so the warning goes there too. */
      answer(data: object) {
        const warning = warningOf(warnings);
        return c.json({ success: true, data: { ...data, warning }, warning });
      },
    };
  }

  async function create(c: GatewayContext): Promise<Response> {
    const { changes, caller, answer } = await readCall(c, NewMonitorBody);
    if (!changes.schedule?.cron) throw invalidInput([{ path: ["schedule"], message: "needs cron or text" }]);
    const { status = "active", retentionDays = DEFAULT_RETENTION_DAYS, goal = null, webhook = null } = changes;
    const input = { ...changes, status, retentionDays, goal, webhook } as MonitorInput;
    return answer(presentMonitor(await monitors.create(input, caller)));
  }

  async function update(c: GatewayContext): Promise<Response> {
    const { changes, caller, answer } = await readCall(c, MonitorChangesBody);
    return answer(presentMonitor(await monitors.update(idOf(c), changes, caller)));
  }

  async function list(c: GatewayContext): Promise<Response> {
    const { limit = PAGE.items, offset = 0 } = parseInput(ListQuery, c.req.query(), []);
    return c.json({ success: true, data: (await monitors.list(c.var.teamId, { offset, limit })).map(presentMonitor) });
  }

  async function remove(c: GatewayContext): Promise<Response> {
    await monitors.remove(c.var.teamId, idOf(c));
    return c.json({ success: true });
  }

  async function run(c: GatewayContext): Promise<Response> {
    const check = await monitors.run(
      idOf(c),
      callerOf(c, { dialect: version.dialect, route: c.req.path, body: "", warnings: [] }),
    );
    c.set("jobId", check.id);
    return c.json({ success: true, id: check.id, data: presentCheck(check) });
  }

  async function checks(c: GatewayContext): Promise<Response> {
    const { limit = PAGE.items, offset = 0, status } = parseInput(ChecksQuery, c.req.query(), []);
    return c.json({
      success: true,
      data: (await monitors.checks(await find(c), { status, offset, limit })).map(presentCheck),
    });
  }

  async function detail(c: GatewayContext): Promise<Response> {
    const { limit = PAGE.most, skip = 0, status } = parseInput(PagesQuery, c.req.query(), []);
    const check = await monitors.check(await find(c), c.req.param("checkId") ?? "");
    const pages = await monitors.pages(check, { status, skip, limit, maxBytes: PAGE.maxBytes });
    const end = skip + pages.length;
    const query = new URLSearchParams({ skip: String(end), limit: String(limit), ...(status && { status }) });
    const next =
      pages.length > 0 && end < check.summary[status ?? "totalPages"] ? `${urlFor(c, c.req.path)}?${query}` : undefined;
    return c.json({ success: true, data: { ...presentCheck(check), pages, next }, next });
  }

  const show = async (c: GatewayContext) => c.json({ success: true, data: presentMonitor(await find(c)) });
  const path = `${version.prefix}/monitor`;
  return [
    { method: "POST", path, body: NewMonitorBody, handle: create },
    { method: "GET", path, query: ListQuery, polled: true, handle: list },
    { method: "GET", path: `${path}/:id`, polled: true, handle: show },
    { method: "PATCH", path: `${path}/:id`, body: MonitorChangesBody, handle: update },
    { method: "DELETE", path: `${path}/:id`, handle: remove },
    { method: "POST", path: `${path}/:id/run`, handle: run },
    { method: "GET", path: `${path}/:id/checks`, query: ChecksQuery, polled: true, handle: checks },
    { method: "GET", path: `${path}/:id/checks/:checkId`, query: PagesQuery, polled: true, handle: detail },
  ];
}
