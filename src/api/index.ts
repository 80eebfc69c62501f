export type { DualCurves, Duality } from '../analysis/duality';
export type { Range, Ranges } from '../analysis/ranges';
export type { KktSection } from '../analysis/kkt-formulas';
export type { KktPointList } from '../analysis/kkt-points';
export type { Landscape, Window } from '../analysis/landscape';
export type { Refusal } from '../analysis/refusal';
export type { Sweep, SweepPoint } from '../analysis/sweep';
export type { SourceFile } from '../language/source';
export type { Knowledge } from '../result/knowledge';
export type * from '../result/result';
export type { ProblemInput } from './admit';
export { readSourceFile } from './files';
export { DEFAULT_OPTIONS, type Options } from './options';
export type { Params, ParamValue } from './params';
export { respellPath } from './respell';
export { check, solve } from './solve';
export type { SolveRequest } from './solve-ready';
export {
  duality,
  kktConditions,
  landscape,
  ranges,
  sweep,
  type DualityRequest,
  type KktConditions,
  type KktRequest,
  type LandscapeRequest,
  type SweepRequest,
} from './studies';
export { run, type RunRequest } from './run';
export type { ScriptResult, SolveSummary } from '../result/script-result';
