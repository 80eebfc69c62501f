export type { BuildOptions } from './context';
export { LIMITS } from './limits';
export { withMoreVariables, joinedEntities, type NewVariable } from './extend';
export type {
  Choice,
  Claim,
  Comparison,
  Constraints,
  DefinedVariables,
  Dynamics,
  Entities,
  Model,
  Objective,
  OptionLine,
  Variables,
} from './model';
export type { Answer } from './outcome';
