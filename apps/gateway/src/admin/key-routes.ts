import type { Teams } from "@longline/pipeline";
import type { Route } from "../http/api.ts";
import { flag } from "../input/fields.ts";
import { idInPath, label, rate, readBody, readQuery, UNCACHED } from "./input.ts";
import { TeamQuery } from "./policy-routes.ts";

const NewKey = TeamQuery.extend({ name: label, admin: flag.default(false), rateLimitRpm: rate.default(null) });

/** With no `teamId`, a new key joins the caller's team, and the list covers all teams. */
export function keyRoutes(teams: Teams): Route[] {
  return [
    {
      method: "GET",
      path: "/admin/keys",
      query: TeamQuery,
      handle: async (c) => c.json({ success: true, data: await teams.keys(readQuery(c, TeamQuery).teamId ?? null) }),
    },
    {
      method: "POST",
      path: "/admin/keys",
      body: NewKey,
      async handle(c) {
        const { teamId = c.var.teamId, ...fields } = await readBody(c, NewKey);
        return c.json({ success: true, data: await teams.createKey({ ...fields, teamId }) }, 201, UNCACHED);
      },
    },
    {
      method: "DELETE",
      path: "/admin/keys/:id",
      handle: async (c) => c.json({ success: true, data: await teams.revokeKey(idInPath(c, "key")) }),
    },
  ];
}
