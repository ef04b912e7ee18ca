import { messageOf } from "@longline/core";

export interface Finding {
  check: string;
  /** A warning limits what Longline can do. A failure stops it. */
  state: "ok" | "warn" | "fail";
  /** What was found and, unless it is ok, what to do. */
  detail: string;
}

/** `look` gives what it found, or throws what is wrong. */
export async function examine(check: string, look: () => Promise<string>, advice = ""): Promise<Finding> {
  try {
    return { check, state: "ok", detail: await look() };
  } catch (error) {
    return { check, state: "fail", detail: `${messageOf(error)}\n${advice}`.trim() };
  }
}
