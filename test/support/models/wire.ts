// The providers' protocols: what each demands of a request, and the envelopes of its answers and errors.
export function protocolAt(path) {
  if (path === "/v1/messages") return "anthropic";
  if (path === "/v1/responses") return "responses";
  if (/^\/openai\/(v1|deployments\/[^/]+)\/chat\/completions$/.test(path)) return "azure";
  // DeepSeek serves both.
  if (path === "/v1/chat/completions" || path === "/chat/completions") return "chat";
  return undefined;
}

export function keyOf(protocol, headers) {
  if (protocol === "anthropic") return headers["x-api-key"];
  if (protocol === "azure") return headers["api-key"];
  return headers.authorization?.match(/^Bearer (.*)$/)?.[1];
}

export function messagesOf(body) {
  const textOf = (content) => (typeof content === "string" ? content : content.map((part) => part.text).join("\n"));
  const messages = [
    ...(body.system ? [{ role: "system", content: body.system }] : []),
    ...(body.messages ?? body.input ?? []),
  ];
  return messages.map(({ role, content }) => ({ role: role === "developer" ? "system" : role, text: textOf(content) }));
}

/** The native way in which JSON was asked for: `json_schema`, `json_object` or `tool`. */
export function formatOf(body) {
  return body.tools?.length ? "tool" : (body.response_format ?? body.text?.format ?? body.output_config?.format)?.type;
}

export function complaintAbout({ protocol, path, query, headers, body, prompt, format }) {
  if (!body.model) return "model: Field required";
  if (!(protocol === "responses" ? body.input : body.messages)?.length) return "messages: Field required";
  if (path.includes("/deployments/") && !query["api-version"]) return "api-version: Field required";
  if (protocol === "anthropic") {
    if (!headers["anthropic-version"]) return "anthropic-version: header is required";
    if (!Number.isInteger(body.max_tokens)) return "max_tokens: Field required";
    if (body.messages.some(({ role }) => role === "system")) return 'messages: Unexpected role "system"';
    if (body.tools?.some((tool) => tool.input_schema.type !== "object"))
      return "tools.0.input_schema.type: Input should be 'object'";
  }
  if (format === "json_object" && !/json/i.test(prompt)) return "'messages' must contain the word 'json' in some form.";
  const { schema, strict } = body.response_format?.json_schema ?? body.text?.format ?? {};
  if (schema && schema.type !== "object") return "Invalid schema for response_format: the root must be of type object.";
  if (
    schema &&
    strict &&
    (schema.additionalProperties !== false || schema.required?.length !== Object.keys(schema.properties).length)
  ) {
    return "Invalid schema for response_format: 'required' must include every key in properties.";
  }
  return undefined;
}

const ANTHROPIC_ERRORS = {
  401: "authentication_error",
  402: "billing_error",
  403: "permission_error",
  404: "not_found_error",
  413: "request_too_large",
  429: "rate_limit_error",
  500: "api_error",
  529: "overloaded_error",
};

export function errorBody(protocol, { status, message = `The mock answered ${status}.`, code }) {
  if (protocol === "anthropic") {
    return { type: "error", error: { type: ANTHROPIC_ERRORS[status] ?? "invalid_request_error", message } };
  }
  if (protocol === "azure") return { error: { code: code ?? String(status), message } };
  const type = status >= 500 ? "server_error" : "invalid_request_error";
  return { error: { message, type, param: null, code: code ?? null } };
}

export function answerBody(request, reply) {
  const text = reply.text ?? reply.truncated ?? ("json" in reply ? JSON.stringify(reply.json) : "");
  const usage = reply.usage === undefined ? { input: 100, output: 20 } : reply.usage;
  const write = { anthropic: message, responses: response }[request.protocol] ?? completion;
  return write(request, { ...reply, text, usage, isCut: reply.truncated !== undefined });
}

function completion({ body }, { text, usage, isCut, refusal, filtered }) {
  const said = { role: "assistant", content: refusal || filtered ? null : text, refusal: refusal ?? null };
  const reason = filtered ? "content_filter" : isCut ? "length" : "stop";
  return {
    id: "chatcmpl-1",
    object: "chat.completion",
    created: 1_760_000_000,
    model: body.model,
    choices: [{ index: 0, message: said, finish_reason: reason }],
    ...(usage && {
      usage: { prompt_tokens: usage.input, completion_tokens: usage.output, total_tokens: usage.input + usage.output },
    }),
  };
}

function response({ body }, { text, usage, isCut, refusal, filtered }) {
  const part = refusal ? { type: "refusal", refusal } : { type: "output_text", text, annotations: [] };
  const reason = filtered ? "content_filter" : isCut ? "max_output_tokens" : undefined;
  const status = reason ? "incomplete" : "completed";
  return {
    id: "resp_1",
    object: "response",
    created_at: 1_760_000_000,
    model: body.model,
    status,
    error: null,
    incomplete_details: reason ? { reason } : null,
    output: [{ type: "message", id: "msg_1", role: "assistant", status, content: [part] }],
    ...(usage && {
      usage: { input_tokens: usage.input, output_tokens: usage.output, total_tokens: usage.input + usage.output },
    }),
  };
}

function message({ body }, { text, usage, isCut, refusal, filtered, json }) {
  const isToolCall = body.tools?.length > 0 && json?.constructor === Object;
  const block = isToolCall
    ? { type: "tool_use", id: "toolu_1", name: body.tools[0].name, input: json }
    : { type: "text", text };
  const isRefused = refusal || filtered;
  return {
    id: "msg_1",
    type: "message",
    role: "assistant",
    model: body.model,
    content: isRefused ? [] : [block],
    stop_reason: isRefused ? "refusal" : isCut ? "max_tokens" : isToolCall ? "tool_use" : "end_turn",
    stop_sequence: null,
    ...(usage && { usage: { input_tokens: usage.input, output_tokens: usage.output } }),
  };
}
