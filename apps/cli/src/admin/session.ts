import type { AdminApi, Team } from "../client/admin-api.ts";
import { runningApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { CommandError } from "../errors.ts";
import { asJsonLine, print } from "../output.ts";

export async function findTeam(admin: AdminApi, nameOrId: string): Promise<Team> {
  const wanted = nameOrId.trim().toLowerCase();
  const team = (await admin.teams()).find(({ id, name }) => id === wanted || name.toLowerCase() === wanted);
  if (!team) throw new CommandError(`There is no team "${nameOrId}". "longline teams list" shows them all.`);
  return team;
}

/** What every administrative command works with: the server, the team that --team names, and a way to answer. */
export async function openSession(invocation: Invocation) {
  const { admin } = await runningApi(invocation);
  const { team } = invocation.options;
  return {
    admin,
    teamId: team === undefined ? undefined : (await findTeam(admin, team)).id,
    /** Prints `data` for --json, and otherwise `text`. */
    answer: (data: unknown, text: string) => print(invocation.flags.has("json") ? asJsonLine(data) : text),
  };
}
