const KEY_NAME = "longline.key";

export class ApiError extends Error {
  /** 0 when the gateway gave no answer. */
  readonly status: number;
  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** The key lasts as long as the tab, and travels only in a header. */
export const key = {
  get: () => sessionStorage.getItem(KEY_NAME),
  set: (text: string) => sessionStorage.setItem(KEY_NAME, text),
  forget: () => sessionStorage.removeItem(KEY_NAME),
};

/** Relative to the page, so that a proxy may serve the gateway under a path. */
export const urlOf = (path: string) => new URL(`.${path}`, location.href).href;

interface Call {
  method?: "POST" | "PATCH" | "DELETE";
  body?: object;
  signal?: AbortSignal;
}

export async function request(path: string, { method, body, signal }: Call = {}): Promise<Response> {
  const offered = key.get();
  const headers = { ...(offered && { "x-api-key": offered }), ...(body && { "content-type": "application/json" }) };
  const response = await fetch(urlOf(path), { method, headers, signal, body: body && JSON.stringify(body) }).catch(
    () => {
      throw new ApiError(0, "The gateway does not answer.");
    },
  );
  if (response.ok) return response;

  const error = errorOf(response, await response.json().catch(() => null));
  if (response.status === 401) dispatchEvent(new CustomEvent("keyrefused", { detail: offered && error.message }));
  throw error;
}

export async function call<Answer>(path: string, options?: Call): Promise<Answer> {
  const response = await request(path, options);
  const answer = await response.json();
  // A name that does not resolve is a 200 in Firecrawl's API.
  if (answer.success === false) throw errorOf(response, answer);
  return answer;
}

export const read = async <Data>(path: string, options?: Call) => (await call<{ data: Data }>(path, options)).data;

/** Reads either API's envelope, or a proxy's page that has none. */
function errorOf({ status }: Response, answer: { error?: string | { message?: string } } | null): ApiError {
  const message = typeof answer?.error === "string" ? answer.error : answer?.error?.message;
  return new ApiError(status, message ?? `The gateway answered ${status}.`);
}
