import type { IntegerConflict } from '../analysis/integer-conflict';
import { variablesUnder } from '../analysis/nodes-under';
import type { IntegerReport } from '../search/integers';
import type { IntegerProblem } from '../search/integers/problem';
import type { ReadyProblem } from '../descent/ready-problem';
import { listed } from './notes';
import type { GlobalResult, Note, Result } from './result';
import { onGap, percent, wordsFor } from './search-verdict';

const HOW = { mip: 'HiGHS', tree: 'branch and bound', convexity: 'convexity' };

const nameOfDiscrete = ({ model }: ReadyProblem): string =>
  model.choices || model.discrete.some(({ values }) => values) ? 'discrete' : 'integer';

/** `ofRun` is the verdict of the run that is shown. */
export function integerVerdict(found: IntegerReport, ofRun: string, ready: ReadyProblem): string {
  const { status, answer, global, emptyVariable } = found;
  const { model, options } = ready;
  const kind = nameOfDiscrete(ready);
  const { optimum, runs } = wordsFor(model.objective?.maximize);
  if (emptyVariable !== undefined)
    return `No feasible point exists: no value that ${model.variables.name(emptyVariable)} may take lies within its bounds.`;
  if (status === 'infeasible')
    return global.proved
      ? `No feasible point exists, as ${HOW[global.by]} proves.`
      : `No feasible point was found for any choice of the ${kind} variables, which does not prove that there is none.`;
  if (status === 'optimal' && model.objective)
    return global.proved
      ? `Found the global ${optimum}, proved by ${HOW[global.by]} to within ${percent(options.gap)}.`
      : `Found the best local ${optimum} over all choices of the ${kind} variables, which is not proved global.`;
  if (status === 'unbounded' && found.highsEnding === 'unbounded')
    return `The objective ${runs} without limit from this feasible point, along a line that no constraint stops.`;
  if (status === 'unbounded' || !global.limit || global.limit === 'budget') return ofRun;
  const cause =
    global.limit === 'cancelled'
      ? 'The solve was cancelled'
      : global.limit === 'time-limit'
        ? `The time limit of ${options.timeLimit} s was reached`
        : 'The search could go no further';
  return answer
    ? `${cause}; the best point found is feasible, but not known to be optimal.`
    : `${cause} before a feasible point was found.`;
}

export function onIntegerConflict({ rows, isMinimal }: IntegerConflict, ready: ReadyProblem): Note {
  const { graph, variables, constraints, discrete } = ready.model;
  const under = new Set(
    variablesUnder(
      graph,
      rows.map((i) => constraints.body[i]),
    ),
  );
  const whole = discrete.filter(({ index }) => under.has(index));
  const isBounded = [...under].some((j) => variables.lower[j] > -Infinity || variables.upper[j] < Infinity);
  const claim = `${listed(rows.map((i) => constraints.name(i)))} cannot hold${rows.length > 1 ? ' together' : ''}`;
  const kind = whole.some(({ values }) => values) ? 'allowed' : 'whole';
  const values =
    whole.length > 0 ? ` for ${kind} values of ${listed(whole.map(({ index }) => variables.name(index)))}` : '';
  const advice = isMinimal && rows.length > 1 ? ' Without any one of these constraints, the rest of them can.' : '';
  const message = `${claim}${values}${isBounded ? ", within the variables' bounds" : ''}.${advice}`;
  return { code: 'conflict', tone: 'caution', message };
}

function onHolding({ problem }: IntegerReport, { fit }: Result, ready: ReadyProblem): Note {
  const { relaxed, discrete } = problem;
  const kind = nameOfDiscrete(ready);
  const hasOthers = hasContinuous(problem);
  const held = discrete.length === 1 ? `the ${kind} variable` : `the ${discrete.length} ${kind} variables`;
  const what = fit ? 'The multipliers, the standard errors and the KKT check' : 'The multipliers and the KKT check';
  const message = hasOthers
    ? `${what} are those of the problem with ${held} held at ${discrete.length === 1 ? 'this value' : 'these values'}.`
    : `With ${held} held nothing is left to vary${relaxed.rows.length > 0 ? ', so no constraint has a multiplier' : ''}.`;
  return { code: 'integers', tone: 'neutral', message };
}

function hasContinuous({ relaxed, discrete }: IntegerProblem): boolean {
  const isDiscrete = new Set(discrete.map(({ index }) => index));
  return relaxed.lower.some((least, j) => least < relaxed.upper[j] && !isDiscrete.has(j));
}

/** Holding a switch at 0 makes its row repeat a bound, which is no fault of the model. */
function softened(note: Note): Note {
  if (note.code !== 'qualification' || note.tone !== 'caution') return note;
  const message = 'With those values held, the active constraints are dependent, so the multipliers may not be unique.';
  return { ...note, tone: 'neutral', message };
}

export function integerNotes(found: IntegerReport, base: Result, global: GlobalResult, ready: ReadyProblem): Note[] {
  const { status, answer, relaxedRun } = found;
  if (status === 'unbounded') return base.notes;
  const gap = onGap(global, wordsFor(ready.model.objective?.maximize), {
    budget:
      found.highsEnding === 'unconfirmed' && !answer
        ? 'HiGHS says that none does, which a second look could not confirm.'
        : 'The continuous variables were solved only locally.',
  });
  if (answer) {
    const isAboutPoint = ({ code }: Note): boolean => code === 'qualification' || code === 'second-order';
    const notes = base.notes.filter((note) => hasContinuous(found.problem) || !isAboutPoint(note));
    return [onHolding(found, base, ready), ...gap, ...notes.map(softened)];
  }
  const isRelaxedFeasible = relaxedRun?.report?.isFeasible || relaxedRun?.reason === 'unbounded';
  if (status !== 'infeasible' || !isRelaxedFeasible) return [...gap, ...base.notes];
  const message = `The constraints can be met if the ${nameOfDiscrete(ready)} variables may take any value within their bounds.`;
  return [{ code: 'integers', tone: 'caution', message }, ...gap];
}
