import type { Usage } from "@longline/pipeline";
import { z } from "zod";
import type { Version } from "../firecrawl/versions.ts";
import type { Route } from "../http/api.ts";
import { parseInput } from "../input/parse-input.ts";

// Clients need an integer, and some keep it in 32 bits.
const UNMETERED = 1_000_000_000;

const HistoryQuery = z.object({ byApiKey: z.stringbool({ error: "must be true or false" }) }).partial();

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

async function creditsOf(usage: Usage, teamId: string) {
  const { limit, available, ...rest } = await usage.balance(teamId);
  if (limit === null) return { ...rest, tier: "unmetered", limit: UNMETERED, balance: UNMETERED };
  return { ...rest, tier: rest.period === "day" ? "daily" : "monthly", limit, balance: available };
}

export function readerCreditsRoute(usage: Usage): Route {
  return {
    method: "GET",
    path: "/v1/usage/credits",
    async handle(c) {
      const { balance, limit, used, reserved, tier, resetAt } = await creditsOf(usage, c.var.teamId);
      return c.json({ success: true, data: { balance, limit, used, reserved, tier, resetAt } });
    },
  };
}

/** Tokens are counted and have no budget, so their plan is unmetered. */
export function creditRoutes(usage: Usage, { prefix, dialect }: Version): Route[] {
  const spell = dialect === "firecrawl-v1" ? snakeCase : (name: string) => name;

  const current = (unit: "credit" | "token"): Route => ({
    method: "GET",
    path: `${prefix}/team/${unit}-usage`,
    async handle(c) {
      const { balance, limit, startsAt, resetAt } = await creditsOf(usage, c.var.teamId);
      const amounts =
        unit === "credit"
          ? { remainingCredits: balance, planCredits: limit }
          : { remainingTokens: UNMETERED, planTokens: UNMETERED };
      const fields = Object.entries({ ...amounts, billingPeriodStart: startsAt, billingPeriodEnd: resetAt });
      return c.json({ success: true, data: Object.fromEntries(fields.map(([name, value]) => [spell(name), value])) });
    },
  });

  const historical = (unit: "credit" | "token"): Route => ({
    method: "GET",
    path: `${prefix}/team/${unit}-usage/historical`,
    query: HistoryQuery,
    async handle(c) {
      const { byApiKey = false } = parseInput(HistoryQuery, c.req.query(), []);
      const history = await usage.history(c.var.teamId, byApiKey);
      const periods = history.map(({ startsAt, endsAt, keyName, credits, tokens }) => ({
        startDate: startsAt,
        endDate: endsAt,
        ...(byApiKey && { apiKey: keyName ?? "LONGLINE_API_KEY" }),
        ...(unit === "credit" ? { creditsUsed: credits } : { tokensUsed: tokens }),
      }));
      return c.json({ success: true, periods });
    },
  });

  return [current("credit"), current("token"), historical("credit"), historical("token")];
}
