// Both TypeScript and AssemblyScript read this file.

// A shape is an expression in postfix form, with its constants and inputs left open. Its tokens are
// operations, or one of these plus a number.
export const POWER_TOKEN = 100;
export const INPUT_TOKEN = 200;

/** Whole powers from 1 to this have rules of their own. */
export const MAX_RULED_POWER = 4;

/** The arrays that the module hands to its caller. assembly/chain.ts and assembly/stages.ts say what they hold. */
export const enum Part {
  Offsets,
  EdgeStart,
  LinearEnd,
  Inputs,
  Partials,
  ElementStart,
  ElementInput,
  ElementConstant,
  Constants,
  GradientStart,
  GradientVariable,
  GradientTargets,
  GradientFirstTerms,
  CurvedSums,
  ElementCurvature,
  CurvatureLeft,
  CurvatureRight,
  HessianTargets,
  HessianColumnStart,
  HessianRowIndex,
  JacobianStart,
  SumOrder,
  StageSums,
  ElementOrder,
  Batches,
  StageBatches,
  /** These last only until the sums are laid out. */
  Slots,
  ShapeStart,
  ShapeTokens,
}
