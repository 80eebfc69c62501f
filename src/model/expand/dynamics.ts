import { Op } from '../../graph/operations';
import { Scope } from '../compile/scope';
import { compileTerm } from '../compile/terms';
import type { Context } from '../context';
import type { Variable } from '../entities/variable';
import { ModelError } from '../errors';
import { withMoreVariables } from '../extend';
import { Instant } from '../instant';
import type { Claim, Dynamics, Model, Variables } from '../model';

/** Must follow the variables, and come before any formula. A fault in the span ends the expansion. */
export function beginInstant(families: Variable[], variables: Variables, context: Context): void {
  const clock = families.find(({ declaration }) => declaration.isTime);
  const span = clock?.declaration.during;
  context.instant = undefined;
  if (!clock || !span) return;
  const { graph } = context;
  const endsOf = ({ from, to }: typeof span): number[] =>
    [from, to].map((end) => compileTerm(end, new Scope(context, false))());
  const [from, to] = endsOf(span);
  if (graph.isConstant(from) && graph.isConstant(to) && !(graph.value[from] < graph.value[to]))
    throw new ModelError('empty-span', `The span of ${clock.name} must end after it begins.`, span.to);
  const instant = new Instant(graph, variables, clock.offset, from, to);
  for (const family of families) {
    const { during, isTime } = family.declaration;
    if (!during || isTime || family.offset < 0) continue;
    if (!endsOf(during).every((end, side) => instant.isSame(end, side === 0 ? from : to)))
      throw new ModelError(
        'second-span',
        'The unknown functions all have one span, and this is another than the first.',
        during.to,
      );
    for (let position = 0; position < family.domain().size; position++)
      instant.levels.set(family.offset + position, [family.offset + position]);
  }
  context.instant = instant;
}

function nodesThatVary({ graph }: Model, { time, levels }: Instant): Uint8Array {
  const moving = new Set([time, ...[...levels.values()].flat()]);
  const varies = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    if (graph.op[node] === Op.Variable) varies[node] = Number(moving.has(graph.first[node]));
    for (let k = 0; k < graph.arity(node); k++) varies[node] |= varies[graph.operand(node, k)];
  }
  return varies;
}

function checkInstants({ objective, choices = [], constraints, variables }: Model, dynamics: Dynamics): void {
  const { varies, time, from, to } = dynamics;
  const name = variables.name(time);
  if (objective && varies[objective.body]) {
    const message = `An objective is one number, but this changes with ${name}. Take its integral(…), or its value at one time.`;
    throw new ModelError('objective-varies', message, objective.span);
  }
  if (varies[from] || varies[to])
    throw new ModelError('empty-span', `The span cannot change with ${name}.`, variables.span(time));
  const moves = (claim: Claim): boolean =>
    'body' in claim ? varies[claim.body] === 1 : ('all' in claim ? claim.all : claim.any).some(moves);
  const pairs = [...constraints.body.keys()].filter((row) => constraints.pairs?.has(constraints.body[row]));
  const row = choices.find(({ claim }) => moves(claim))?.row ?? pairs.at(0);
  if (row === undefined) return;
  const message = `An either-or cannot change with ${name}, and 'complements' does not go with unknown functions.`;
  throw new ModelError('unsupported', message, constraints.span(row));
}

/** A state is seldom meant to be free at every time. */
function hintAtFreeStates({ variables }: Model, { functions, samples }: Dynamics, context: Context): void {
  const sampled = new Set(samples.map(({ of }) => of));
  for (const { levels } of functions) {
    if (levels.length === 1 || levels.some((level) => sampled.has(level))) continue;
    const name = variables.name(levels[0]);
    const message = `${name} has no condition at any time, so the solver chooses where it begins. To give one, write ${name}(0) = ….`;
    context.report('hint', new ModelError('free-state', message, variables.span(levels[0])));
  }
}

/** In `var v(t), u(t) >= 0` the bound is v's too, which is easily missed. */
function warnOfBrokenBounds({ graph, variables, constraints }: Model, { samples }: Dynamics, context: Context): void {
  const sampled = new Map(samples.map(({ index, of }) => [index, of]));
  constraints.body.forEach((body, row) => {
    const of = graph.op[body] === Op.Variable ? sampled.get(graph.first[body]) : undefined;
    if (
      of === undefined ||
      (constraints.lower[row] <= variables.upper[of] && constraints.upper[row] >= variables.lower[of])
    )
      return;
    const message = `This cannot hold, since ${variables.name(of)} is declared between ${variables.lower[of]} and ${variables.upper[of]}.`;
    context.warn('impossible-constraint', message, constraints.span(row));
  });
}

/** The model with what its expansion found of the unknown functions. */
export function withDynamics(model: Model, families: Variable[], context: Context): Model {
  const { instant } = context;
  if (!instant) return model;
  const guesses = new Map<number, number>();
  for (const family of families)
    context.attempt(family.declaration, () =>
      family.visitGuesses((position, node) => guesses.set(family.offset + position, node)),
    );
  const { time, from, to, samples, integrals } = instant;
  const functions = [...instant.levels].map(([index, levels]) => ({ levels, guess: guesses.get(index) }));
  const dynamics = { time, from, to, samples, integrals, functions, varies: nodesThatVary(model, instant) };
  const whole = { ...model, dynamics, variables: withMoreVariables(model.variables, instant.added) };
  if (context.hasErrors || context.attempt(model.variables.span(time), () => checkInstants(whole, dynamics)))
    return whole;
  hintAtFreeStates(whole, dynamics, context);
  warnOfBrokenBounds(whole, dynamics, context);
  return whole;
}
