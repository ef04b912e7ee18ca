import { runningApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { usageError } from "../errors.ts";

/** The job that a command's first argument names, and the server that has it. */
export async function openJob(invocation: Invocation) {
  const [id = ""] = invocation.args;
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id)) {
    throw usageError(`The ID must be a job's id, as "longline jobs list" shows it, and "${id}" is not.`);
  }
  return { id, api: await runningApi(invocation) };
}
