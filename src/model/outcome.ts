import { announceChange, type Source } from './dependencies';

/** What a solve hands back to the script. */
export interface Answer {
  result: 'solved' | 'infeasible' | 'unbounded' | 'limit' | 'failure';
  message: string;
  seconds: number;
  /** In the model's order. Empty if there is no point. */
  objective: number | null;
  variables: { name: string; value: number | null; shadowPrice?: number | null }[];
  constraints: { name: string; shadowPrice: number | null }[];
}

/** AMPL's `solve_result_num` for each `solve_result`. */
export const RESULT_NUMBERS = { '?': -1, solved: 0, infeasible: 200, unbounded: 300, limit: 400, failure: 500 };

/** What a script knows of its solves so far. */
export class Outcome {
  solves = 0;
  last: Pick<Answer, 'result' | 'message' | 'seconds'> | undefined;
  totalSeconds = 0;
  readonly startedAt = Date.now();
  /** The built-in params that the script has named. Nearly any command may change them. */
  readonly builtIns: Source[] = [];

  record({ result, message, seconds }: Answer): void {
    this.solves++;
    this.last = { result, message, seconds };
    this.totalSeconds += seconds;
    this.refresh();
  }

  refresh(): void {
    for (let index = 0; index < this.builtIns.length; index++) announceChange(this.builtIns[index]);
  }
}
