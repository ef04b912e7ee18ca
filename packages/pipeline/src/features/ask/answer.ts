import type { PageText } from "@longline/llm";
import type { Runtime } from "../../runtime/runtime.ts";
import { type Judged, tryToJudge } from "../changes/judge.ts";
import { enrich } from "../enrich/enrich.ts";
import { conclude } from "../tasks/storing.ts";
import type { TaskContext } from "../tasks/task.ts";
import type { Answered, Question } from "./questions.ts";

/** The worker's side of `askModel`. */
export function answerQuestion(runtime: Runtime<"tasks">, context: TaskContext): Promise<void> {
  const { job, task, session } = context;
  const question = JSON.parse(task.json) as Question;

  async function judgeEach(changes: PageText[], goal: string): Promise<Judged[]> {
    const judged: Judged[] = [];
    for (const change of changes) judged.push(await tryToJudge(session, change, goal));
    return judged;
  }

  function answer(): Promise<unknown> {
    switch (question.kind) {
      case "answer":
        return session.ask((model) => model.answerFromSources(question.query, question.sources, question.style));
      case "crawlPlan":
        return session.ask((model) => model.planCrawl(question.url, question.prompt, question.links));
      case "judgments":
        return judgeEach(question.changes, question.goal);
      case "formats":
        return enrich(question.document, job.spec.scrape, session);
    }
  }

  return conclude(runtime, context, async () => {
    const output: Answered<unknown> = { value: await answer(), warnings: session.warnings, usage: session.usage() };
    return { output };
  });
}
