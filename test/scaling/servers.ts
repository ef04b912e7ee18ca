import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { until } from "../support/wait.ts";

/** Runs a server, and waits until it listens. Returns the function that kills it. */
export async function runServer(file: string, args: string[], options: SpawnOptions, host: string, port: number) {
  const child = spawn(file, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await once(child, "spawn");
  const exited = once(child, "exit");
  await until(`${file} to listen`, async () => {
    if (child.exitCode !== null) throw new Error(`${file} ended: ${output}`);
    const socket = connect(port, host);
    const listens = await once(socket, "connect").catch(() => false);
    socket.destroy();
    return listens;
  });
  return async () => {
    child.kill("SIGKILL");
    await exited;
  };
}
