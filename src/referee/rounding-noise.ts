import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { NodeId } from '../graph/graph';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';
import { excess } from './kkt-check';

/** A computed number is known to this fraction of the terms that went into it. */
export const ROUNDING = 16 * Number.EPSILON;

/** Telling noise takes a dozen passes over the graph, which beyond this many nodes is a tenth of the solve. */
const MAX_JUDGED_NODES = 200_000;

export function judgesNoise({ problem }: PlainEvaluator): boolean {
  return problem.graph.size <= MAX_JUDGED_NODES;
}

/** Far out, rounding hides numbers of any size, and 0 would be no truer than they are. */
export const isSmall = (value: number): boolean => Math.abs(value) <= FEASIBILITY_TOLERANCE;

/** Which values are 0 but for rounding, at the point that the evaluator is at and must stay at. */
export class Rounding {
  private bounds?: Float64Array;
  private rowBounds?: Float64Array;

  constructor(private readonly evaluator: PlainEvaluator) {}

  of(node: NodeId): number {
    const { evaluator } = this;
    const { objective, rows } = evaluator.problem;
    if (node === objective) return this.ofRow(rows.length);
    return ROUNDING * (this.bounds ??= evaluator.roundingBounds())[node];
  }

  ofRow(i: number): number {
    return ROUNDING * (this.rowBounds ??= this.evaluator.rowRoundingBounds())[i];
  }

  hidesValue(node: NodeId): boolean {
    const value = this.evaluator.values[node];
    return value === 0 || (isSmall(value) && Math.abs(value) <= this.of(node));
  }

  /** Whether the row is at its limit. */
  hidesExcess(i: number): boolean {
    const { rowLower, rowUpper } = this.evaluator.problem;
    const g = excess(this.evaluator.row(i), rowLower[i], rowUpper[i]);
    return g === 0 || (isSmall(g) && Math.abs(g) <= this.ofRow(i));
  }

  /** Whether the rows that give max g are at their limits, and no other is truly beyond its own. */
  hidesMaxG(maxG: number): boolean {
    if (!isSmall(maxG)) return false;
    const { rows, rowLower, rowUpper } = this.evaluator.problem;
    let isOfRow = false;
    for (let i = 0; i < rows.length; i++) {
      const g = excess(this.evaluator.row(i), rowLower[i], rowUpper[i]);
      if ((g > 0 || g === maxG) && !this.hidesExcess(i)) return false;
      isOfRow ||= g === maxG;
    }
    return isOfRow;
  }
}

export interface Noisy<Field extends string> {
  /** The fields whose values are 0 but for rounding. They keep every digit, and are shown as 0. */
  noise?: Field[];
}

/** An exact 0 needs no mark, and no test. */
export function mark<Field extends string>(
  row: Noisy<Field> & Partial<Record<NoInfer<Field>, number | null>>,
  fields: NoInfer<Field>[],
  isNoise?: () => boolean,
): void {
  if (row[fields[0]] && (!isNoise || isNoise())) row.noise = row.noise ? row.noise.concat(fields) : fields;
}
