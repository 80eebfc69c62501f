import type { GraphProblem } from '../derivatives/problem';
import type { KktReport } from '../referee/kkt-check';
import type { EndReason } from '../solver/policy';

export const SIDE_ITERATIONS = 100;

export interface Outcome {
  reason: EndReason;
  report?: KktReport;
}

/** Solves a problem that the analysis has made up, with the default options. May throw an Interruption. */
export type SideSolve = (problem: GraphProblem) => Outcome & { history: { innerSteps: number }[] };
