import { randomUUID } from "node:crypto";
import type { Asset, BrowserOptions, Document } from "@longline/core";
import type { Assets } from "../runtime/assets.ts";
import type { Response } from "./types.ts";

/** A document's `screenshot` and `actions`, and the files to store for their URLs. */
export async function attachmentsOf(signer: Assets, { rendered }: Response, options: BrowserOptions) {
  const assets: (Asset & { id: string })[] = [];
  const fields: Pick<Document, "screenshot" | "actions"> = {};

  function urlOf(asset: Asset): Promise<string> {
    const stored = { ...asset, id: randomUUID() };
    assets.push(stored);
    return signer.urlOf(options.publicUrl ?? "", stored);
  }

  const { screenshot, actions } = rendered ?? {};
  if (screenshot)
    fields.screenshot = options.screenshot?.inline ? screenshot.data.toString("base64") : await urlOf(screenshot);
  if (actions) {
    const [screenshots = [], pdfs = []] = await Promise.all(
      [actions.screenshots, actions.pdfs].map((files) => Promise.all(files.map(urlOf))),
    );
    fields.actions = { ...actions, screenshots, pdfs };
  }
  return { fields, assets };
}
