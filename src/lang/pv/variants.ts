/* A query with `public_vars` is about another process than the file's. Each phase hands it to that process's model. */
import type { ProcessModel } from "../../model/process.js";
import type { Language, Reading } from "../common/language.js";

export function withVariants<Tree>(language: Language<Tree, ProcessModel>): Language<Tree, ProcessModel> {
  const readings = new WeakMap<ProcessModel, Reading<ProcessModel>>();
  const readingOf = (input: Reading<ProcessModel>, query: number): Reading<ProcessModel> => {
    const model = input.model.variants?.find(({ queries }) => queries[query].kind !== "unchecked");
    if (!model) return input;
    const problem = { get: () => language.translate(model) };
    if (!readings.has(model)) readings.set(model, Object.create(input, { model: { value: model }, problem }));
    return readings.get(model)!;
  };
  return {
    ...language,

    async analyse(input, request, budget) {
      const owners = input.model.queries.map((_, query) => readingOf(input, query));
      const parts = [...new Set([input, ...owners])];
      if (parts.length === 1) return language.analyse(input, request, budget);
      const analysis = await language.analyse(input, request, budget.part(1 / parts.length));
      const queries = [...analysis.queries];
      for (const [done, part] of parts.entries()) {
        if (part === input) continue;
        const results = await language.analyse(
          part,
          { ...request, coverage: false },
          budget.part(1 / (parts.length - done)),
        );
        for (const [query, owner] of owners.entries()) if (owner === part) queries[query] = results.queries[query];
      }
      return { ...analysis, queries };
    },

    claims: (input) => ({
      ...language.claims(input),
      check: (query, ...rest) => language.claims(readingOf(input, query)).check(query, ...rest),
    }),

    storyOf: (input: Reading<ProcessModel>, query, result, verbose) =>
      language.storyOf(readingOf(input, query), query, result, verbose),
  };
}
