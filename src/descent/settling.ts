// A verdict stands only in units that fit its own point.

import { maxNorm } from '../linalg/vectors';
import { checkKkt, holdsAsItStands } from '../referee/kkt-check';
import { backwardErrors, isBroken, isVisiblyBroken } from '../referee/row-terms';
import { TINY_SHARE } from '../referee/thresholds';
import { inLogarithms } from '../reformulation/logarithms';
import { ALWAYS_BALANCED, balancedScale } from '../scale/first-guess';
import { wayOutOfCorner } from './corner';
import type { Course } from './course';
import { Frame } from './frame';
import { atExactZeros, isMisjudged, scaleAt, withoutNeedless } from './resizing';
import { STALLS, type Outcome } from './side-solve';
import { statusOf } from './status';

const MAX_RESIZINGS = 5;
/** After a failure, a variable this many times its size gets a new one. */
const OUTGROWN = 1e3;
/** In a larger problem some variables are always tiny, so an optimum is looked at again only if all are. */
const MAX_VARIABLES = 100;
const FAILURES = [...STALLS, 'infeasible', 'iteration-limit', 'subproblem-unbounded', 'undefined'];

export interface Settled {
  outcome: Outcome;
  /** The one that it was reached in. */
  frame: Frame;
}

export const isOptimal = (outcome: Outcome): boolean => statusOf(outcome) === 'optimal';

export const isLarge = ({ outside: { problem } }: Frame): boolean =>
  problem.start.length > MAX_VARIABLES && problem.graph.size > ALWAYS_BALANCED;

/** Goes on in other units until the ending is sure, or there are none left to try. */
export function settle(course: Course, first: Settled): Settled {
  let settled = resized(course, first);
  const otherWays = [
    () => fromLogarithms(course, first.frame),
    // The barrier can push a good start far off, along a flat direction.
    () => restarted(course, first.frame, first.frame.outside.problem.start, true),
  ];
  if (course.settings.options.method === 'paper') return settled;
  for (const tryWay of otherWays) {
    if (!FAILURES.includes(settled.outcome.reason) || !course.hasIterationsLeft) break;
    const other = tryWay();
    if (other) settled = better(settled, resized(course, other));
  }
  const other = isInconclusive(settled.outcome) && course.hasIterationsLeft && inOtherUnits(course, first.frame);
  return other ? better(settled, resized(course, other)) : settled;
}

const isInconclusive = ({ reason, receding }: Outcome): boolean =>
  [...STALLS, 'subproblem-unbounded', 'point-diverges'].includes(reason) && receding === undefined;

export function restarted(course: Course, frame: Frame, start: Float64Array, isWarm = false): Settled {
  return { frame, outcome: course.review(frame, course.descend(frame, { start, isWarm, isRetry: true })) };
}

/** Terms that are meant to differ, as the entries of a covariance are, mislead the first guess. A large problem may have had none. */
function inOtherUnits(course: Course, { outside, scale }: Frame): Settled | undefined {
  const other = scale ? undefined : balancedScale(outside.problem);
  if (!scale && !other) return undefined;
  const frame = new Frame(outside, other);
  return { frame, outcome: course.review(frame, course.descend(frame, 0)) };
}

/** In logarithms a positive variable travels thirty decades as easily as one. */
function fromLogarithms(course: Course, frame: Frame): Settled | undefined {
  const logarithms = inLogarithms(frame.evaluator.problem);
  if (!logarithms) return undefined;
  const { reason, report } = course.sideSolve(logarithms.problem);
  if (reason !== 'optimal' || !report) return undefined;
  const x = logarithms.restorePoint(report.x);
  return restarted(course, frame.within(scaleAt(frame.evaluator, x)), frame.pointOut(x), true);
}

/** Of two failures the first stands, unless only the second is feasible. */
function better(first: Settled, second: Settled): Settled {
  const [before, after] = [first.outcome.report, second.outcome.report];
  return isOptimal(second.outcome) || (holdsAsItStands(after) && !holdsAsItStands(before)) || !before ? second : first;
}

export function resized(course: Course, first: Settled, round = 0): Settled {
  const { outcome, frame } = first;
  const { report } = frame.into(outcome);
  const { evaluator } = frame;
  const wasOptimal = isOptimal(outcome);
  if (!report || evaluator.problem.pairs || !(wasOptimal || FAILURES.includes(outcome.reason))) return first;
  const { tolerance, method } = course.settings.options;
  // Where a row holds only at exact zeros and the difference would show, those are the answer.
  if (wasOptimal && report.leansOnZero && isVisiblyBroken(evaluator, report.x)) {
    const exact = atExactZeros(evaluator, report, tolerance);
    if (exact) return resized(course, { frame, outcome: frame.outOf({ ...outcome, report: exact }) }, round);
  }
  if (wasOptimal && isLarge(frame) && maxNorm(report.x) >= TINY_SHARE) return first;
  const x = withoutNeedless(evaluator, report);
  if (!isMisjudged(evaluator, x, wasOptimal ? Infinity : OUTGROWN)) return first;

  const finer = frame.within(scaleAt(evaluator, x));
  const holds = !backwardErrors(evaluator, x).some(isBroken);
  const there = finer.into(outcome).report;
  if (wasOptimal && there && holds && checkKkt(finer.evaluator, there, tolerance).passes)
    return { frame, outcome: checkedIn(finer, outcome) };
  const doubted = wasOptimal && !holds ? { frame, outcome: refuted(outcome) } : first;
  if (method === 'paper' || round === MAX_RESIZINGS || !course.hasIterationsLeft) return doubted;

  const next = resized(course, restarted(course, finer, frame.pointOut(x), holds), round + 1);
  const found = frame.into(next.outcome).report;
  // New units make nothing far, though rounding there hides as much as before.
  if (!found || (maxNorm(found.x) > OUTGROWN && !checkKkt(evaluator, found, tolerance).passes)) return doubted;
  if (!isOptimal(doubted.outcome) || isOptimal(next.outcome)) return better(doubted, next);
  const isBeaten =
    holdsAsItStands(found) && found.objective < report.objective - 10 * tolerance * Math.abs(report.objective);
  return isBeaten ? next : { frame, outcome: checkedIn(finer, outcome) };
}

function checkedIn({ scale }: Frame, outcome: Outcome): Outcome {
  return { ...outcome, report: outcome.report && { ...outcome.report, scale } };
}

/** The last word on an optimum, whichever way it was reached. */
export function confirmed({ frame, outcome }: Settled): Outcome {
  const { report } = isOptimal(outcome) ? frame.into(outcome) : {};
  if (!report) return outcome;
  if (report.leansOnZero && isVisiblyBroken(frame.evaluator, report.x)) return refuted(outcome);
  return wayOutOfCorner(frame.evaluator, report) ? { ...outcome, reason: 'no-progress' } : outcome;
}

function refuted({ report }: Outcome): Outcome {
  return { reason: 'no-progress', report: report && { ...report, passes: false, isFeasible: false } };
}
