// The thresholds of the safeguarded method, and of the parts that it shares with the paper's. All hold on the scaled
// problem. A comment covers the constants down to the next one. bench/safeguards.mjs measures what each safeguard is worth.

export const FEASIBILITY_TOLERANCE = 1e-6;
/** On the diagonal, takes a variable or a row out of Newton's system. */
export const FROZEN = 1e40;

// Start and scaling

/** How far a start is moved inside its limits, relative to their size. */
export const COLD_PUSH = 1e-2;
export const WARM_PUSH = 1e-7;
/** From the answer to a like problem, μ is the square of the KKT error, within these. */
export const WARM_BARRIERS = [1e-9, 1e-2];
/** Where the model is undefined at the start, points at these distances are tried, so many at each. */
export const SEARCH_RADII = [1e-2, 0.1, 1, 3, 10, 100, 1e3, 1e5];
export const TRIES_PER_RADIUS = 24;
/** Each function is scaled until its gradient at the start lies between these, so that one c suits all rows. */
export const MAX_GRADIENT = 100;
export const MIN_OBJECTIVE_GRADIENT = 0.1;
export const MIN_ROW_GRADIENT = 0.1;
/** A steep start is scaled down no further, since the answer is usually far gentler. */
export const MIN_SCALE = 1e-8;
export const MAX_SCALE = 1e30;
/** Keeps the least-squares system solvable when equalities repeat. */
export const ESTIMATE_REGULARIZATION = 1e-8;
/** Larger estimates come from nearly dependent rows, and would spoil the first Hessian. */
export const MAX_ESTIMATE = 1e3;

// Updates of λ, c and μ

/** Here 1/c is below rounding in every row, so a greater c would change nothing. */
export const MAX_PENALTY = 1e32;
/** A faster rise would leave the iterate too far from the next subproblem. */
export const MAX_PENALTY_RISE = 1e3;
/** A first subproblem that is unfinished after so many rounds goes on with c less by this factor. */
export const FIRST_ROUNDS = 2;
export const RELENTING = 100;
/** μ stays above this share of the duality gap for each bound, or a later rise in c would jam the iterate. */
export const BARRIER_PER_GAP = 0.1;
/** μ waits while the violation is this many times as large. */
export const VIOLATION_PER_BARRIER = 100;
/** A jammed iterate gets this many times the μ, up to the opening one. */
export const RECENTERING = 100;
export const MAX_BARRIER = 0.1;
/** Where a nonconvex φ bends the penalty down, Newton's method uses this much curvature instead. */
export const MIN_CURVATURE = 1e-2;
/** Pulls gently towards a lone bound, so that the barrier does not push a variable off to infinity. */
export const BOUND_PULL = 1e-5;
/** Multipliers of up to this size on average do not loosen the dual tolerances. */
export const ORDINARY_MULTIPLIER = 100;

// The subproblem

/** A subproblem counts as solved at this multiple of μ. */
export const ERROR_PER_BARRIER = 10;
/** To show that a stubborn violation is locally least, it must be solved to this share of that too. */
export const ERROR_PER_VIOLATION = 1e-3;
/** After this many steps the outer loop takes stock, and the charts get a point. */
export const ROUND_STEPS = 30;
/** After a rise in c, this many steps cut this short by the bounds mean that μ is too small. */
export const MAX_BLOCKED_STEPS = 3;
export const BLOCKED_LENGTH = 0.1;
/** So many steps in a row that move nothing are a stall. */
export const MAX_IDLE_STEPS = 4;
/** Of the subproblem's objective, over all those steps. */
export const LEAST_PROGRESS = 1e-12;
/** Below this fraction of a bound's size, w − bound has too few digits left to serve as the gap. */
export const RESOLVED_GAP = 1e-8;

// Steps that run into many bounds

/** Fewer bounds than this in a step's way are settled soon enough one by one. */
export const CROWD = 10;
/** A step of this length is as good as whole, and one below that is cut short. */
export const WHOLE_LENGTH = 0.9;
export const CUT_LENGTH = 0.5;
/** The corrector aims at a step this many times as long, plus this, with each z·gap within this factor of μ. */
export const HOPED_FACTOR = 1.5;
export const HOPED_LENGTH = 0.2;
export const CENTRAL_SPREAD = 10;
/** It is kept if the step goes further by this factor, unless it grows so much that it is mostly correction. */
export const LEAST_LENGTHENING = 1.01;
export const MAX_CORRECTED_SIZE = 2;
/** A convex problem often frees itself, so a blocked step without a shift counts as this much of one. */
export const UNSHIFTED_WEIGHT = 0.5;
/** μ is lifted to this multiple of the promised gain for each bound, if that raises it by this factor. */
export const BARRIER_PER_PROMISE = 3;
export const LEAST_LIFT = 3;
/** After a whole step, a lifted μ falls by this factor. */
export const LIFT_RELEASE = 5;

// The step

/** δ starts here when the inertia is wrong, and stays between the two limits. */
export const FIRST_SHIFT = 1e-4;
export const MIN_SHIFT = 1e-60;
export const MAX_SHIFT = 1e40;
/** In a long run of shifted steps, δ = 0 is tried once for this many whose first δ served. */
export const AMPLES_PER_TRY = 4;
/** After this many steps with the wrong inertia, δ is measured against each variable's size. */
export const INDEFINITE_STEPS = 30;
/** A worse solve is repeated with more careful pivoting, up to this threshold. */
export const ACCEPTABLE_BACKWARD_ERROR = 1e-9;
export const MAX_PIVOT_THRESHOLD = 1e-2;
/** Of the diagonal of c·JᵀJ. */
export const STEADYING = 1e-13;
/** A step that was halved this often was far too long. So were steps in a row with this many halvings in all. */
export const MANY_HALVINGS = 10;
export const MANY_RECENT_HALVINGS = 50;
/** After a whole step, δ falls by this factor. */
export const SHIFT_RELEASE = 10;
/** A slope is rounding noise below this fraction of the terms that cancel in it. */
export const SLOPE_NOISE = 1e-13;
/** Relative to the size of x: too small to bend a sound step. */
export const FIRST_DRIFT_SHIFT = 1e-10;
/** A fit's damping, relative to each variable's curvature. An undamped first step often lands on a plateau. */
export const FIRST_DAMPING = 1e-3;
export const LEAST_DAMPING = 1e-15;
/** A step that must be bent by more than this share of its length has outrun the model. */
export const MAX_BEND = 0.5;
/** Below this relative gain a step, the residuals' own curvature may matter, and exact steps alternate with these. */
export const SLOW_GAIN = 1e-2;
/** Gauss-Newton sees no saddle, so below this relative gain, or after so many tries, the exact step takes over. */
export const UNSEEN_GAIN = 1e-12;
export const FIT_TRIES = 30;

// The line search

/** A step must gain this share of what its slope promises, or beat a filter entry by this margin. */
export const ARMIJO = 1e-4;
export const FILTER_MARGIN = 1e-5;
/** The merit is known to this fraction of its terms. */
export const MERIT_ROUNDING = 1e-14;
/** Second-order corrections seldom help after this many. */
export const MAX_CORRECTIONS = 4;
/** A step that gains this share of what its slope promised is under half as long as it could be. */
export const STRAIGHT = 0.75;
/** After this many shifted steps in a row, such a step is doubled, up to this length, share of the gaps and infeasibility. */
export const SHIFTED_STEPS = 10;
export const LENGTHENING = 2;
export const MAX_LENGTH = 1024;
export const LENGTHENED_FRACTION = 0.9;
export const LENGTHENED_INFEASIBILITY = 1e-2;
/** This many halvings leave no digit of a step. The filter judges only the first few, or it would pass a crawl. */
export const MAX_HALVINGS = 60;
export const FILTER_HALVINGS = 10;
/** A bound's multiplier stays within this factor of μ/gap. */
export const MULTIPLIER_SPREAD = 1e10;
/** Times the infeasibility at the start: no step may pass it, and its inverse counts as nearly feasible. */
export const INFEASIBILITY_RANGE = 1e4;

// Saddles and plateaus

/** Steps along a weak direction, relative to the size of x. */
export const PROBE_LENGTHS = [0.2, 1e-2, 5e-4];
/** Above this curvature, in the scaled problem, a stationary point is plainly a strict minimum. */
export const FIRM_CURVATURE = 0.1;
/** Below this one, the terms of higher order decide. */
export const FLAT_CURVATURE = 1e-3;
/** At a kink or with a shift, the least curvature may not show the way down, so more directions are tried. */
export const DIRECTIONS_WHEN_UNSURE = 4;
/** Up to this many variables, a thorough search costs next to nothing. */
export const SMALL_PROBLEM = 200;
export const DIRECTIONS_WHEN_SMALL = 12;
/** A step away from a saddle is bent back onto the constraints at most this often. */
export const MAX_PROJECTIONS = 8;
/** A gain smaller than this, relative to the objective, may be rounding. */
export const LEAST_RELATIVE_GAIN = 1e-11;
export const LEAST_GAIN = 1e-12;
/** A variable is loose if a move by its own size, with the others following, costs under this share of the objective. */
export const LOOSE = 1e-2;
export const LEAST_OBJECTIVE = 1e-2;
/** One random solve could miss a loose direction by chance. */
export const LOOSENESS_PROBES = 2;

// Endings

/** The first update of λ should shrink its error by this much, as far as the cap allows. */
export const FIRST_CONTRACTION = 1e4;
export const MAX_FIRST_PENALTY = 1e12;
/** Without bounds there is no barrier to keep pace with, and nothing to jam against. */
export const FIRST_CONTRACTION_WITHOUT_BOUNDS = 1e8;
/** With nothing to minimise, the first c is at least this for each bound. */
export const PENALTY_PER_BOUND = 2e3;
/** The referee is first asked at this fraction of the tolerance, which is a step or so past it. */
export const FIRST_TARGET = 0.01;
/** Each refusal lowers the target by at most this factor, down to where the run has stalled. */
export const LEAST_TARGET = 1e-60;
export const MAX_TIGHTENING = 1e4;
/** Where the polish fails on a small problem, the target goes down to this, to tell near limits from active ones. */
export const SHARPEST_TARGET = 1e-19;
/** A violation that stays at this penalty, and has no more slope than this, is locally least. */
export const CONVINCING_PENALTY = 1e14;
export const LEVEL_VIOLATION = 1e-2;
/** A violation that has changed by less, relatively, keeps the slope last measured. */
export const UNMOVED = 1e-3;
/** So many stalled subproblems in a row end the attempt. */
export const MAX_STALLS = 5;
/** After so many rounds without headway, another start is the better bet. */
export const MAX_CRAWLS = 30;
/** A stall with a larger multiplier is blamed on the multipliers. */
export const HUGE_MULTIPLIER = 1e8;
/** Where the optimum is 0, a gain is held against the less of this size, and this share of the opening objective. */
export const LEAST_SIZE = 0.1;
export const LEAST_SHARE = 1e-7;
/** The barrier may hold the objective up by this many negligible gains. */
export const GAP_PER_GAIN = 10;
/** A fit's parameter near 0 is settled relative to this size. */
export const LEAST_PARAMETER = 1e-2;
/** The polish factors once, with rows this soft and the first shift that serves, and stops early at this residual. */
export const POLISH_STEPS = 3;
export const ROW_REGULARIZATION = 1e-12;
export const POLISH_SHIFTS = [0, 1e-9];
export const POLISHED = 1e-13;
/** Nearer to its bound than this fraction of μ, a variable is being pulled in by the objective. */
export const PULLED_IN = 1e-6;
/** A scaled gradient this large, and this much larger than at the opening, would overpower any penalty. */
export const STEEP = 1e8;
export const STEEPENING = 1e4;
