import type { Teams, Webhooks } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { whole } from "../input/fields.ts";
import { idInPath, label, rate, readBody, UNCACHED } from "./input.ts";

const cap = whole(1, 1_000_000).nullable();

const TeamChanges = z
  .strictObject({
    // Commands take a team by its name or its id.
    name: label.refine((name) => !z.guid().safeParse(name).success, "must not look like an id"),
    rateLimitRpm: rate,
    rateLimitBurst: rate,
    maxRunningJobs: cap,
    maxConcurrentPages: cap,
    creditLimit: whole(0, 1_000_000_000_000).nullable(),
    creditPeriod: z.enum(["day", "month"], "must be day or month"),
  })
  .partial();
const NewTeam = TeamChanges.extend({ name: TeamChanges.shape.name.unwrap() });

export function teamRoutes(teams: Teams, webhooks: Pick<Webhooks, "signingSecret">): Route[] {
  return [
    { method: "GET", path: "/admin/teams", handle: async (c) => c.json({ success: true, data: await teams.list() }) },
    {
      method: "POST",
      path: "/admin/teams",
      body: NewTeam,
      handle: async (c) => c.json({ success: true, data: await teams.create(await readBody(c, NewTeam)) }, 201),
    },
    {
      method: "GET",
      path: "/admin/teams/:id",
      handle: async (c) => c.json({ success: true, data: await teams.read(idInPath(c, "team")) }),
    },
    {
      method: "PATCH",
      path: "/admin/teams/:id",
      body: TeamChanges,
      handle: async (c) =>
        c.json({ success: true, data: await teams.update(idInPath(c, "team"), await readBody(c, TeamChanges)) }),
    },
    {
      method: "GET",
      path: "/admin/teams/:id/webhook-secret",
      async handle(c) {
        const { id } = await teams.read(idInPath(c, "team"));
        return c.json({ success: true, data: { secret: await webhooks.signingSecret(id) } }, 200, UNCACHED);
      },
    },
  ];
}
