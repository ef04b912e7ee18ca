import { actionButton, actionHandler, announceChange, confirmed, dialog } from "../actions.ts";
import { messageOf, read } from "../api.ts";
import { type Child, h, show } from "../dom.ts";
import { count } from "../format.ts";
import { aside, badge, card, details, field, notice, type Tone } from "../parts.ts";
import type { Destination } from "../types.ts";

const FORMAT_NAMES: Record<Destination["format"], string> = { parquet: "Parquet", jsonl: "JSON Lines" };
const STATES: Record<Destination["status"], [Tone, string]> = {
  writing: ["busy", "Writing"],
  failing: ["bad", "Failing"],
  abandoned: ["bad", "Given up"],
  done: ["good", "Done"],
};

const resume = (path: string, keys: object) => read(path, { method: "PATCH", body: keys }).finally(announceChange);

/** Keys that the bucket refuses leave the dialog open, with the cause. Resolves to whether any were accepted. */
async function resumeWithNewKeys(path: string): Promise<boolean> {
  const input = (type: string, required: boolean) =>
    h("input", { type, required, autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
  const [id, secret, token] = [input("text", true), input("password", true), input("password", false)];
  const refusal = h("div");
  const onsubmit = actionHandler(async () => {
    const keys = { accessKeyId: id.value.trim(), secretAccessKey: secret.value.trim() };
    await resume(path, { ...keys, sessionToken: token.value.trim() || undefined }).then(
      () => form.closest("dialog")?.close("accepted"),
      (error: unknown) => show(refusal, notice("bad", messageOf(error))),
    );
    return undefined;
  });
  const fields = [
    field("Access key id", id),
    field("Secret access key", secret),
    field("Session token, if any", token),
  ];
  const form: HTMLFormElement = h("form", { id: "bucket-keys", class: "stack", onsubmit }, fields, refusal);
  const submit = h("button", { class: "primary", form: form.id }, "Use these keys");
  return (await dialog("Keys for the bucket", form, [h("button", { value: "no" }, "Go back"), submit])) === "accepted";
}

function actionsOf(jobId: string, { status, needsKeys }: Destination): Child {
  const path = `/v1/jobs/${jobId}/destination`;
  async function tryAgain() {
    const isResumed = needsKeys ? await resumeWithNewKeys(path) : await resume(path, {});
    return isResumed ? "The destination is being written again." : undefined;
  }
  async function giveUp() {
    const consequence =
      "Nothing more is written there, not even the manifest. The job's results can still be downloaded.";
    if (!(await confirmed("Give up this destination?", consequence, "Give up destination"))) return;
    await read(path, { method: "DELETE" }).finally(announceChange);
    return "The destination is given up.";
  }
  return [
    (status === "failing" || status === "abandoned") && actionButton("Try again", tryAgain),
    status === "failing" && actionButton("Give up", giveUp),
  ];
}

export function destinationCard(jobId: string, destination: Destination): Child {
  const { url, format, status, parts, rows, manifest, error } = destination;
  const noManifest = status === "abandoned" ? "None" : "Written after the last part";
  return card(
    "Destination",
    h("div", { class: "row" }, badge(...STATES[status]), actionsOf(jobId, destination)),
    error && notice("bad", error, status === "failing" && aside("Longline keeps trying, and keeps the job meanwhile.")),
    details([
      ["Location", h("code", {}, url)],
      ["Written", `${count(rows, "row")} in ${count(parts, "part")}, as ${FORMAT_NAMES[format]}`],
      ["Manifest", manifest ? h("code", {}, manifest) : noManifest],
    ]),
  );
}
