import type { AdminApi, Key } from "../client/admin-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { wholeNumber } from "../command-line/values.ts";
import { usageError } from "../errors.ts";
import { oneLine, tell } from "../output.ts";
import { table, timeOf } from "../table.ts";
import { openSession } from "./session.ts";

const ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

async function teamNames(admin: AdminApi): Promise<Map<string, string>> {
  return new Map((await admin.teams()).map(({ id, name }) => [id, name]));
}

const tableOf = (keys: Key[], teams: Map<string, string>) =>
  table(keys, {
    ID: (key) => key.id,
    NAME: (key) => key.name,
    TEAM: (key) => teams.get(key.teamId) ?? key.teamId,
    PREFIX: (key) => key.prefix,
    ADMIN: (key) => key.admin,
    RPM: (key) => key.rateLimitRpm,
    CREATED: (key) => timeOf(key.createdAt),
    REVOKED: (key) => timeOf(key.revokedAt),
  });

export async function create(invocation: Invocation): Promise<void> {
  const { args, options, flags } = invocation;
  const [name = ""] = args;
  const rateLimitRpm = options.rpm === undefined ? null : wholeNumber("--rpm", options.rpm);
  const { admin, teamId, answer } = await openSession(invocation);
  const made = await admin.createKey({ name, teamId, admin: flags.has("admin"), rateLimitRpm });
  await answer(made, `${oneLine(made.key)}\n`);
  tell(`Created ${made.admin ? "an admin" : "a"} key with the id ${made.id}. Keep it: it cannot be shown again.`);
}

export async function list(invocation: Invocation): Promise<void> {
  const { admin, teamId, answer } = await openSession(invocation);
  const keys = await admin.keys(teamId);
  await answer(keys, tableOf(keys, await teamNames(admin)));
}

export async function revoke(invocation: Invocation): Promise<void> {
  const [id = ""] = invocation.args;
  // The argument may be the key itself, which belongs neither in a message nor in a URL that gets logged.
  if (!ID.test(id)) throw usageError('The ID must be a key\'s id, as "longline keys list" shows it.');
  const { admin, answer } = await openSession(invocation);
  // Asked first, as the caller may be revoking its own key.
  const teams = await teamNames(admin);
  const key = await admin.revokeKey(id);
  await answer(key, tableOf([key], teams));
}
