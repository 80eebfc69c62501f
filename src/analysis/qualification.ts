import { SparseLdl } from '../linalg';
import { allFinite, maxNorm } from '../linalg/vectors';
import { ExpressionGraph } from '../graph/graph';
import { Op } from '../graph/operations';
import type { SideSolve } from '../descent/side-solve';
import { seededDirections } from '../solver/random';
import type { ActiveGradients } from './active-gradients';

export type Qualification = 'LICQ' | 'MFCQ' | 'none';

const REGULARIZATION = 1e-14;
const INVERSE_ITERATIONS = 6;
/** A direction must enter the unit-scaled inequalities at least this steeply. */
const LEAST_SLOPE = 1e-6;

/** The weights of about the shortest combination of the chosen gradients, by inverse iteration on J·Jᵀ. */
function weakestCombination(gradients: ActiveGradients, chosen: number[], checkpoint: () => void): Float64Array {
  const { rowStart, columns } = gradients;
  const size = chosen.length + gradients.x.length;
  const columnStart = new Int32Array(size + 1);
  const rowIndex: number[] = [];
  const values: number[] = [];
  for (let k = 0; k < size; k++) {
    rowIndex.push(k);
    values.push(k < chosen.length ? -REGULARIZATION : 1);
    for (let entry = rowStart[chosen[k]]; k < chosen.length && entry < rowStart[chosen[k] + 1]; entry++) {
      rowIndex.push(chosen.length + columns[entry]);
      values.push(gradients.values[entry]);
    }
    columnStart[k + 1] = rowIndex.length;
  }
  const factors = new SparseLdl({ size, columnStart, rowIndex: Int32Array.from(rowIndex) }, { checkpoint });
  factors.pivotThreshold = 0.1;
  factors.factor(Float64Array.from(values));
  let vector = seededDirections(5)(size);
  for (let round = 0; round < INVERSE_ITERATIONS; round++) {
    factors.solve(vector.fill(0, chosen.length), vector);
    const largest = maxNorm(vector.subarray(0, chosen.length));
    vector = vector.map((value) => value / largest);
  }
  const weights = new Float64Array(gradients.limits.length);
  chosen.forEach((row, k) => (weights[row] = vector[k]));
  return weights;
}

function areIndependent(gradients: ActiveGradients, chosen: number[], checkpoint: () => void): boolean {
  if (chosen.length === 0) return true;
  if (chosen.length > gradients.x.length) return false;
  const weights = weakestCombination(gradients, chosen, checkpoint);
  return allFinite(weights) && !gradients.vanishes(weights);
}

/** max t over |d| ≤ 1, with ∇g·d + t ≤ 0 and ∇h·d = 0. Its multipliers are the combination that stands in the way. */
function hasInwardDirection(gradients: ActiveGradients, solve: SideSolve): boolean | undefined {
  const { limits, rowStart, columns, values } = gradients;
  const n = gradients.x.length;
  const graph = new ExpressionGraph();
  const unknowns = Array.from({ length: n + 1 }, (_, j) => graph.variable(j));
  const rows = Int32Array.from(limits, ({ side }, row) => {
    let sum = side === 0 ? graph.constant(0) : unknowns[n];
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      const term = graph.binary(Op.Multiply, graph.constant(values[entry]), unknowns[columns[entry]]);
      sum = graph.binary(Op.Add, sum, term);
    }
    return sum;
  });
  const { reason, report } = solve({
    graph,
    objective: graph.unary(Op.Negate, unknowns[n]),
    rows,
    rowLower: Float64Array.from(limits, ({ side }) => (side === 0 ? 0 : -Infinity)),
    rowUpper: new Float64Array(limits.length),
    lower: new Float64Array(n + 1).fill(-1),
    upper: new Float64Array(n + 1).fill(1),
    start: new Float64Array(n + 1),
  });
  if (reason !== 'optimal' || !report) return undefined;
  return report.x[n] > LEAST_SLOPE && (report.x[n] > 0.5 || !gradients.vanishes(report.y));
}

/** Undefined where it cannot be told. */
export function findQualification(
  gradients: ActiveGradients,
  solve: SideSolve,
  checkpoint: () => void,
): Qualification | undefined {
  if (!allFinite(gradients.values)) return undefined;
  const all = Array.from(gradients.limits.keys());
  const equalities = all.filter((row) => gradients.limits[row].side === 0);
  if (areIndependent(gradients, all, checkpoint)) return 'LICQ';
  if (equalities.length === all.length || !areIndependent(gradients, equalities, checkpoint)) return 'none';
  const isInward = hasInwardDirection(gradients, solve);
  return isInward === undefined ? undefined : isInward ? 'MFCQ' : 'none';
}
