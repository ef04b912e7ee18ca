import type { JsonSchema } from "@longline/core";
import type { ErrorObject } from "ajv";
import { isRecord, shorten } from "../values.ts";
import { compileSchema } from "./compile.ts";

/** Both methods change the value in place, and return what is still wrong with it. */
interface Fitter {
  /** Models write null for what they did not find. Where null is not allowed, the property is dropped. */
  fit(value: unknown): string[];
  /** A required property that no part gave becomes null or an empty list, where the schema allows that. */
  complete(value: unknown): string[];
}

export function createFitter(schema: JsonSchema): Fitter {
  const validate = compileSchema(schema);

  function fit(value: unknown): string[] {
    for (const { instancePath } of validate(value)) {
      const keys = keysOf(instancePath);
      const key = keys.pop();
      const parent = valueAt(value, keys);
      if (key !== undefined && isRecord(parent) && parent[key] === null) delete parent[key];
    }
    return [...new Set(validate(value).map(describe))];
  }

  function complete(value: unknown): string[] {
    for (const blank of [() => null, () => []]) {
      const gaps = validate(value).flatMap(({ keyword, instancePath, params }) => {
        const parent = valueAt(value, keysOf(instancePath));
        const key = String(params.missingProperty);
        if (keyword !== "required" || !isRecord(parent) || key === "__proto__") return [];
        parent[key] = blank();
        return [{ parent, key, path: `${instancePath}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}` }];
      });
      const wrong = new Set(validate(value).map((error) => error.instancePath));
      for (const { parent, key, path } of gaps) if (wrong.has(path)) delete parent[key];
    }
    return fit(value);
  }

  return { fit, complete };
}

function keysOf(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function valueAt(root: unknown, keys: string[]): unknown {
  return keys.reduce<unknown>((value, key) => Object.getOwnPropertyDescriptor(value ?? {}, key)?.value, root);
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const detail: unknown = params.additionalProperty ?? params.allowedValues ?? params.allowedValue;
  return shorten(
    `${instancePath || "the value"} ${message}${detail === undefined ? "" : `: ${JSON.stringify(detail)}`}`,
    200,
  );
}
