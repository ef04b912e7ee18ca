import type { Render, RenderRequest } from "../page/render.ts";

/** Wraps `render`, to know which jobs have pages that wait for a tab. To Postgres, those look like pages in flight. */
export function trackTabWaits(render: Render): { render: Render; jobIds(): string[] } {
  const waiting = new Set<RenderRequest>();
  return {
    jobIds: () => [...new Set(waiting.values().map(({ owner }) => owner.jobId))],

    render(request) {
      waiting.add(request);
      async function mayLoadNow(): Promise<boolean> {
        waiting.delete(request);
        return (await request.mayLoadNow?.()) ?? true;
      }
      return render({ ...request, mayLoadNow }).finally(() => waiting.delete(request));
    },
  };
}
