import { enrich } from "../enrich/enrich.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { conclude } from "../tasks/storing.ts";
import type { Assignment } from "../tasks/task.ts";
import type { Answered, Question } from "./questions.ts";

/** The worker's side of `askModel`. */
export function answerQuestion(runtime: Runtime, assignment: Assignment): Promise<void> {
  const { job, task, session } = assignment;
  const question = JSON.parse(task.json) as Question;

  function answer(): Promise<unknown> {
    switch (question.kind) {
      case "answer":
        return session.ask((model) => model.answerFromSources(question.query, question.sources, question.style));
      case "crawlPlan":
        return session.ask((model) => model.planCrawl(question.url, question.prompt, question.links));
      case "formats":
        return enrich(question.document, job.spec.scrape, session);
    }
  }

  return conclude(runtime, assignment, async () => {
    const output: Answered<unknown> = { value: await answer(), warnings: session.warnings, usage: session.usage() };
    return { output };
  });
}
