import { jsonNumber, objectiveSign } from '../search/history';
import type { ReadyProblem } from '../search/ready-problem';
import type { SearchReport } from '../search/search-report';
import type { Result } from './result';
import { describeStarts } from './verdict';

/** Adds to the answer's result what the search found. */
export function withSearch(result: Result, { optima, global }: SearchReport, { model, options }: ReadyProblem): Result {
  const asWritten = (objective: number): number | null => jsonNumber(objectiveSign(model) * objective);
  const describesStarts = result.status === 'optimal' && optima && !global;
  return {
    ...result,
    message: describesStarts ? describeStarts(result.message, optima.length, options.starts) : result.message,
    optima: optima?.map(({ run, starts }) => ({
      objective: asWritten(run.report.objective),
      values: Array.from(run.report.x),
      starts,
    })),
    global: global && {
      proved: global.proved,
      by: global.by,
      best: asWritten(global.best),
      bound: asWritten(global.bound),
      boxes: global.boxes,
      limit: global.limit,
    },
  };
}
