// What both examples need: a call to the server at LONGLINE_URL, and a way to wait.
import { setTimeout as sleep } from "node:timers/promises";

const { LONGLINE_URL = "http://127.0.0.1:3002", LONGLINE_API_KEY = "none" } = process.env;

export function fail(message) {
  console.error(message);
  process.exit(1);
}

export async function call(method, path, body) {
  const headers = { authorization: `Bearer ${LONGLINE_API_KEY}` };
  const response = await fetch(new URL(path, LONGLINE_URL), { method, headers, body: JSON.stringify(body) }).catch(() =>
    fail(`No Longline answers at ${LONGLINE_URL}. Start one, or set LONGLINE_URL.`),
  );
  const answer = await response.json();
  return answer.success ? answer : fail(answer.error);
}

export async function poll(path, isDone) {
  for (;;) {
    const answer = await call("GET", path);
    if (isDone(answer)) return answer;
    await sleep(500);
  }
}
