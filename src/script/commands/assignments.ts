import type { Command, Expression, Indexing, Reference } from '../../language/syntax';
import { optionalLoop } from '../../model/compile/indexing';
import { compilePosition } from '../../model/compile/references';
import { Scope } from '../../model/compile/scope';
import { BINDING_SUFFIX, SOLVER_HINT, unsupportedSuffix } from '../../model/compile/suffixes';
import { compileTerm } from '../../model/compile/terms';
import { compileMember, compileNumber } from '../../model/compile/values';
import { announceChange } from '../../model/dependencies';
import { describeEntity, type AnyEntity } from '../../model/entities/declare';
import { Store } from '../../model/entities/store';
import type { Variable } from '../../model/entities/variable';
import { ModelError } from '../../model/errors';
import type { Member } from '../../model/sets/members';

export type CommandOf<Kind extends Command['kind']> = Command & { kind: Kind };

interface Targeted {
  indexing?: Indexing;
  target: Reference;
}

export function wrongTarget(entity: AnyEntity, rule: string, target: Reference): ModelError {
  return new ModelError('not-assignable', `${entity.name} is ${describeEntity(entity)}, but ${rule}.`, target);
}

export function isWholeFamily(entity: AnyEntity, target: Reference): boolean {
  return !target.subscripts && entity.dimension() > 0;
}

/** Visits the members that a command names: one for each tuple of its indexing, or all of a family. */
export function compileTargets(
  entity: AnyEntity,
  { indexing, target }: Targeted,
  outer: Scope,
  allowsFamily = true,
): { scope: Scope; forEach(visit: (position: number) => void): void } {
  if (target.suffix) throw unsupportedSuffix(target);
  const loop = optionalLoop(indexing, outer);
  const { scope } = loop;
  if (!allowsFamily || !isWholeFamily(entity, target)) {
    const position = compilePosition(entity, target, scope);
    return { scope, forEach: (visit) => loop.forEach(() => visit(position())) };
  }
  const { budget } = scope.context;
  const visitFamily = (visit: (position: number) => void): void => {
    const { size } = entity.domain();
    budget.checkStored(size, target);
    for (let position = 0; position < size; position++) {
      budget.step(target);
      visit(position);
    }
  };
  return { scope, forEach: (visit) => loop.forEach(() => visitFamily(visit)) };
}

/** Every value is computed before any is assigned, so the result does not depend on the order of the members. */
function compileAssignment<T>(
  targets: ReturnType<typeof compileTargets>,
  expression: Expression,
  compile: (expression: Expression, scope: Scope) => () => T,
  assign: (position: number, value: T) => void,
): () => void {
  const evaluate = compile(expression, targets.scope);
  const { budget } = targets.scope.context;
  return () => {
    const positions: number[] = [];
    const values: T[] = [];
    targets.forEach((position) => {
      values.push(evaluate());
      budget.checkStored(positions.push(position), expression);
    });
    for (let index = 0; index < positions.length; index++) assign(positions[index], values[index]);
  };
}

function compileStartValue(expression: Expression, scope: Scope): () => number {
  const evaluate = compileNumber(expression, scope);
  return () => {
    const value = evaluate();
    if (Number.isFinite(value)) return value;
    throw scope.error('undefined-value', `A variable's value must be finite, but this is ${value}`, expression);
  };
}

function withoutSuffix({ indexing, target }: Targeted): Targeted {
  return { indexing, target: { ...target, suffix: undefined } };
}

function compileSuffixAssignment(
  entity: AnyEntity,
  command: CommandOf<'let'>,
  suffix: string,
  scope: Scope,
): () => void {
  const isKnown = scope.context.suffixes.has(suffix) || SOLVER_HINT.test(suffix) || suffix === 'dual';
  if (!isKnown || BINDING_SUFFIX.test(suffix)) throw unsupportedSuffix(command.target);
  entity.suffixes ??= new Map();
  const store = entity.suffixes.get(suffix) ?? new Store<Member>(entity, true);
  entity.suffixes.set(suffix, store);
  return compileAssignment(
    compileTargets(entity, withoutSuffix(command), scope),
    command.value,
    compileMember,
    (position, value) => {
      store.set(position, value);
      announceChange(entity);
    },
  );
}

/** `let`, and each assignment of a `start` line. */
function compileGuess(entity: Variable, command: CommandOf<'let'>, { context, dummies }: Scope): () => void {
  if (entity.declaration.isTime || dummies.length > 0)
    throw wrongTarget(entity, 'only an unknown function takes a start in the time, and not in a loop', command.target);
  return () =>
    entity.guesses.push((visit) => {
      const targets = compileTargets(entity, command, new Scope(context, false));
      const term = compileTerm(command.value, targets.scope);
      targets.forEach((position) => visit(position, term()));
    });
}

export function compileLet(command: CommandOf<'let'>, scope: Scope): () => void {
  const { target, value, isStart } = command;
  const entity = scope.target(target);
  if (isStart && entity.kind !== 'variable') throw wrongTarget(entity, 'only a variable has a start value', target);
  if (entity.kind === 'param' && entity.placeOf)
    throw new ModelError('unsupported', `'let' on ${entity.name} is not supported.`, target);
  const isOwnValue =
    target.suffix === (entity.kind === 'constraint' ? 'dual' : entity.kind === 'variable' ? 'val' : '');
  if (target.suffix && !isOwnValue) return compileSuffixAssignment(entity, command, target.suffix, scope);
  if (entity.kind === 'variable' && entity.declaration.during) return compileGuess(entity, command, scope);
  const targets = compileTargets(entity, withoutSuffix(command), scope, isStart || Boolean(target.suffix));
  switch (entity.kind) {
    case 'variable':
      entity.assignedAt = value;
      return compileAssignment(targets, value, isStart ? compileStartValue : compileNumber, entity.assign.bind(entity));
    case 'param':
      entity.checkAssignable(target);
      return compileAssignment(targets, value, entity.compileAssigned.bind(entity), entity.assign.bind(entity));
    case 'set':
      entity.checkAssignable(target);
      return compileAssignment(targets, value, entity.compile.bind(entity), entity.assign.bind(entity));
    case 'constraint':
      return compileAssignment(targets, value, compileNumber, entity.assign.bind(entity));
    case 'formula': {
      const message = `${entity.name} is ${describeEntity(entity)}, so this "let" has no effect.`;
      return () => scope.context.report('warning', new ModelError('no-effect', message, target));
    }
  }
}

export function compileFix(command: CommandOf<'fix' | 'unfix'>, scope: Scope): () => void {
  const entity = scope.target(command.target);
  if (entity.kind !== 'variable') throw wrongTarget(entity, `"${command.kind}" needs a variable`, command.target);
  const targets = compileTargets(entity, command, scope);
  const isFixed = command.kind === 'fix';
  if (!isFixed && !command.value && !command.indexing && !command.target.subscripts)
    return () => scope.context.problem.standingOf(entity).setAllOut(false);
  if (!command.value) return () => targets.forEach((position) => entity.setFixed(position, isFixed));
  return compileAssignment(targets, command.value, compileStartValue, (position, value) => {
    entity.assign(position, value);
    entity.setFixed(position, isFixed);
  });
}

export function compileDrop(command: Targeted, isDropped: boolean, scope: Scope): () => void {
  const { target } = command;
  const entity = scope.target(target);
  if (entity.kind === 'constraint' && !command.indexing && !target.subscripts && !target.suffix) {
    return () => entity.setAllDropped(isDropped);
  }
  if (entity.kind !== 'constraint' && (entity.kind !== 'formula' || entity.declaration.kind !== 'objective')) {
    throw wrongTarget(entity, 'only a constraint or an objective can be dropped or restored', target);
  }
  const targets = compileTargets(entity, command, scope);
  return () => targets.forEach((position) => entity.setDropped(position, isDropped));
}
