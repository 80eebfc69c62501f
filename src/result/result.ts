import type { Duality } from '../analysis/duality';
import type { FitPlot } from '../analysis/fit-plot';
import type { KktPoint } from '../analysis/kkt-points';
import type { Range } from '../analysis/ranges';
import type { Severity } from '../language/source';
import type { Noisy } from '../referee/rounding-noise';
import type { HistoryRow } from '../descent/history';
import type { SearchLimit } from '../search/search-report';
import type { Status } from '../descent/status';

export type { HistoryRow, KktPoint, Noisy, Status };

// The JSON contract of docs/command-line.md. Fields may be added, never changed or removed.
// A number that is not finite is null.

export const RESULT_FORMAT = 1;

/** Lines and columns count from 1; the end is exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface ReportedDiagnostic extends Location {
  severity: Severity;
  code: string;
  message: string;
}

export interface VariableResult extends Noisy<'value' | 'multiplier' | 'shadowPrice'> {
  name: string;
  value: number | null;
  /** The active bound, if any; the next two fields belong to it. */
  bound?: 'lower' | 'upper' | 'fixed';
  multiplier?: number | null;
  shadowPrice?: number | null;
  /** Of a parameter of a least-squares fit, where it holds. */
  standardError?: number;
  /** The 95% confidence interval that goes with it. */
  interval?: [number, number];
  /** Present for a discrete variable, which is then `fixed` at the value that the search chose. */
  held?: true;
  /** Of the value, the standard error and the interval. */
  unit?: string;
  /** On request, in a linear problem: the costs for which the answer stays the same. */
  costRange?: Range;
  /** Present for `var z = expression`. */
  defined?: true;
  /** An index into the result's `declarations`. */
  declaration: number;
}

export interface ConstraintResult extends Noisy<'value' | 'multiplier' | 'shadowPrice'> {
  name: string;
  /** g(x) of the form g ≤ 0, or h(x) of h = 0. A range gives its nearer side. */
  value: number | null;
  active: boolean;
  multiplier: number | null;
  shadowPrice: number | null;
  kind: 'inequality' | 'equality' | 'range';
  /** Of the value. The prices are in the objective's unit for each of this. */
  unit?: string;
  /** For an either-or: the text of the side that holds. The other fields are those of its tightest comparison. */
  holds?: string;
  /** On request, in a linear problem: the constant sides for which the shadow prices stay the same. */
  range?: Range;
  /** For an active range. */
  side?: 'lower' | 'upper';
  /** An index into the result's `declarations`. */
  declaration: number;
}

/** An unknown function, or a formula that changes with time. The lists run over the same times. */
export interface Trajectory {
  name: string;
  t: number[];
  values: (number | null)[];
  kind: 'state' | 'control' | 'defined';
  /** Of a state: how much the objective changes for each unit that is added to it at that time. */
  costate?: (number | null)[];
  unit?: string;
  /** The constant limits on it. */
  lower?: number;
  upper?: number;
  /** The data that it is fitted to. */
  observed?: { t: number[]; values: number[] };
}

/** How a problem with unknown functions was transcribed. */
export interface Mesh {
  /** The name of the functions' argument. */
  time: string;
  unit?: string;
  intervals: number;
  /** The estimate, relative to the size of each state and of the objective. Null if none was made. */
  error: number | null;
}

/** A distinct checked local optimum that the starts or the search met. */
export interface LocalOptimum extends Noisy<'objective'> {
  objective: number | null;
  /** In the order of `variables`, without the defined ones. */
  values: number[];
  /** How many starts led here. */
  starts: number;
  /** Present on the one that the result describes. */
  isAnswer?: true;
  /** The places in `values` that are 0 but for rounding. */
  noisyValues?: number[];
}

/** The state of a search. */
export interface SearchRow {
  /** How many boxes the tree examined, and nodes HiGHS. */
  boxes: number;
  /** The best checked objective known, as written. */
  best: number | null;
  /** No feasible point is better. Null where no finite bound is known. */
  bound: number | null;
}

/** What is known of the whole problem. */
export interface GlobalResult extends SearchRow {
  /** That `best` and `bound` agree within the option `gap`. With the status `infeasible`, that no feasible point exists. */
  proved: boolean;
  by: 'convexity' | 'tree' | 'mip';
  /** Between `best` and `bound`, relative as the option `gap` is. */
  gap: number | null;
  /** Why the search stopped with a gap. */
  limit?: SearchLimit;
  /** That the first of `optima` is better than the answer. `proved` is then about that one. */
  hasBetter: boolean;
  /** The objective at a feasible point that beats `best`, but is no checked optimum. */
  betterValue?: number;
  /** Present if the search saw the objective run away over feasible points. */
  isUnbounded?: true;
  /** The term that stands in the way of a proof by convexity, and what it would have to be. */
  obstacle?: { text: string; needed: 'convex' | 'concave'; location: Location };
  /** At most a few hundred states, in order. */
  progress: SearchRow[];
}

/** One thing worth knowing about the answer, in a sentence or two. */
export interface Note {
  code:
    | 'qualification'
    | 'second-order'
    | 'phi-breaks-a2'
    | 'multipliers-diverge'
    | 'point-diverges'
    | 'conflict'
    | 'fit'
    | 'runaway'
    | 'gap'
    | 'obstacle'
    | 'better'
    | 'integers'
    | 'mesh'
    | 'duality'
    | 'ranges'
    | 'subproblems';
  /** `good` reassures, `caution` warns, and `neutral` does neither, as when something was not checked. */
  tone: 'good' | 'neutral' | 'caution';
  message: string;
  /** Of the text that the message quotes. */
  location?: Location;
}

export interface BoundInConflict {
  name: string;
  bound: 'lower' | 'upper' | 'fixed';
}

/** Each list has one entry for each row of `history`. */
export interface Paths {
  /** The iterates, for a problem with two variables. */
  points?: [number, number][];
  /** The constraints with the largest final multipliers, a dozen at most, in the order of `constraints`. */
  multipliers: { name: string; values: (number | null)[] }[];
}

/** What the answer means. docs/analysis.md says how each part is found. */
export interface Findings {
  /** The strongest constraint qualification that holds at the answer; null where it was not checked. */
  qualification: 'LICQ' | 'MFCQ' | 'none' | null;
  /** Whether the second-order conditions prove a strict local optimum; null where they were not checked. */
  secondOrder: 'strict' | 'inconclusive' | null;
  /** When infeasible: a small set of constraints that cannot hold together, by name. */
  conflict?: string[];
  /** When infeasible: the variables' bounds that take part in the conflict. Absent if it is one over the integers, where any may. */
  conflictBounds?: BoundInConflict[];
  /** When infeasible: whether the rest of `conflict` was found to hold without any one of them. */
  isConflictMinimal?: boolean;
  /** When unbounded, or when x diverges: the variables that run away, farthest first. */
  runaway?: string[];
  /** The findings in words, in the order in which to read them. */
  notes: Note[];
}

export interface Result extends Findings, Noisy<'objective' | 'violation' | 'stationarity' | 'complementarity'> {
  format: typeof RESULT_FORMAT;
  status: Status;
  /** One plain sentence. After a stall, a second says what to try. */
  message: string;
  objective: number | null;
  violation: number | null;
  stationarity: number | null;
  complementarity: number | null;
  variables: VariableResult[];
  constraints: ConstraintResult[];
  history: HistoryRow[];
  diagnostics: ReportedDiagnostic[];
  /** The fields below are absent when nothing was solved. */
  sense?: 'minimize' | 'maximize' | 'feasibility';
  method?: 'safeguarded' | 'paper';
  search?: 'local' | 'auto' | 'global';
  phi?: string;
  seconds?: number;
  /** With several starts, or after a search by the tree: best first. */
  optima?: LocalOptimum[];
  /** How many variables take only whole or listed values. Absent if there is none. */
  discreteVariables?: number;
  /** Absent after a local search without such variables. */
  global?: GlobalResult;
  /** Under the paper's method and a global search: how many subproblems the tree searched, and proved. */
  subproblems?: { searched: number; proved: number };
  /** Only if the request asks for them, and the problem is small and smooth. Best first. */
  kktPoints?: KktPoint[];
  /** Whether it is proved that there is no other. */
  kktPointsComplete?: boolean;
  /** The same in a sentence, or why there is no list. */
  kktPointsMessage?: string;
  /** At an optimum of a least-squares fit to data. */
  fit?: { residuals: number; rmsError: number; plot: FitPlot };
  objectiveUnit?: string;
  /** Only if the request asks for it. */
  duality?: Duality;
  /** Present for a linear program with no discrete variable. */
  isLinear?: true;
  /** With unknown functions. `variables` then has only those that are one number. */
  trajectories?: Trajectory[];
  mesh?: Mesh;
  /** Where the variables and constraints are declared. The rows of an indexed family share one. */
  declarations?: Location[];
  /** The scalar params, any of which `sweep` can vary. */
  parameters?: { name: string; value: number; unit?: string }[];
  /** Only if the request asks for `paths`, and they fit in memory. */
  paths?: Paths;
}

export function emptyResult(status: Status, message: string, diagnostics: ReportedDiagnostic[]): Result {
  return {
    format: RESULT_FORMAT,
    status,
    message,
    objective: null,
    violation: null,
    stationarity: null,
    complementarity: null,
    variables: [],
    constraints: [],
    history: [],
    diagnostics,
    qualification: null,
    secondOrder: null,
    notes: [],
  };
}
