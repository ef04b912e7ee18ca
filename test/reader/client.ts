import type { Api } from "../support/api.ts";
import { until } from "../support/wait.ts";

interface Result {
  url: string;
  markdown?: string;
  error?: string;
}

interface JobPage {
  data: { status: string; total: number; completed: number; results: Result[] };
  pagination: { total: number; hasMore: boolean; next?: string };
}

/** Uses Reader's routes as its SDKs do. */
export function readerOf(api: Api) {
  const read = (body: object, headers?: Record<string, string>) =>
    api.post<{ data: { id: string } }>("/v1/read", body, headers);

  function job(id: string) {
    const path = `/v1/jobs/${id}`;
    const page = async (query = "") => (await api.get<JobPage>(path + query)).body;

    async function results(): Promise<Result[]> {
      const all: Result[] = [];
      for (let skip = 0; ; skip += 100) {
        const { data, pagination } = await page(`?skip=${skip}&limit=100`);
        all.push(...data.results);
        if (!pagination.hasMore) return all;
      }
    }

    async function ended() {
      const data = await until(`${path} to end`, async () => {
        const { data } = await page("?limit=1");
        return data.status !== "queued" && data.status !== "processing" && data;
      });
      return { ...data, results: await results() };
    }

    const retry = () => api.request("POST", `${path}/retry`, undefined, { "content-type": "application/json" });
    return { id, path, page, ended, retry, cancel: () => api.request("DELETE", path) };
  }

  async function start(body: object) {
    const answer = await read(body);
    if (answer.status !== 201) throw new Error(`/v1/read answered ${answer.status}: ${answer.text}`);
    return job(answer.body.data.id);
  }

  return { read, job, start, run: async (body: object) => (await start(body)).ended() };
}
