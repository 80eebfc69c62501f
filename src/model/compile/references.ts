import type { Expression, Reference } from '../../language/syntax';
import { compileLabel } from './groups';
import { compileProblemName } from './problem-name';
import type { AnyEntity } from '../entities/declare';
import { ModelError, plural } from '../errors';
import { formatName, type Member, type Tuple } from '../sets/members';
import { describeSet } from '../sets/set-value';
import type { Scope } from './scope';
import { readerOf } from './suffixes';

const FIRST_POSITION = (): number => 0;

/** `x[(i, j)]` is `x[i, j]`. */
function subscriptsOf({ subscripts = [] }: Reference): Expression[] {
  if (!subscripts.some((subscript) => subscript.kind === 'tuple')) return subscripts;
  return subscripts.flatMap((subscript) => (subscript.kind === 'tuple' ? subscript.members : [subscript]));
}

function checkSubscriptCount(entity: AnyEntity, given: number, reference: Reference): void {
  const needed = entity.dimension();
  if (given === needed) return;
  const message = `${entity.name} takes ${plural(needed, 'subscript')}, not ${given}.`;
  throw new ModelError('subscript-count', message, reference);
}

function outOfRange(entity: AnyEntity, tuple: Tuple): string {
  const name = formatName(entity.name, tuple);
  return `${name} does not exist: ${entity.name} is indexed over ${describeSet(entity.domain())}`;
}

/** Where the referenced member lies in its entity's domain. The expression comes to depend on the entity. */
export function compilePosition(entity: AnyEntity, reference: Reference, scope: Scope): () => number {
  const written = subscriptsOf(reference);
  checkSubscriptCount(entity, written.length, reference);
  scope.findings.sources.push(entity);
  if (!entity.declaration.indexing) return FIRST_POSITION;
  const subscripts = written.map((subscript) => compileLabel(subscript, scope));
  const tuple: Member[] = subscripts.map(() => '');
  const locate = (): number => {
    const position = entity.domain().find(tuple, 0);
    if (position < 0) throw scope.error('index-out-of-range', outOfRange(entity, tuple), reference);
    return position;
  };
  // A recursive param can re-enter this closure, so the tuple is written only once every subscript is known.
  const [first, second] = subscripts;
  if (subscripts.length === 1) {
    return () => {
      tuple[0] = first();
      return locate();
    };
  }
  if (subscripts.length === 2) {
    return () => {
      const row = first();
      tuple[1] = second();
      tuple[0] = row;
      return locate();
    };
  }
  return () => {
    const members = subscripts.map((subscript) => subscript());
    for (let column = 0; column < members.length; column++) tuple[column] = members[column];
    return locate();
  };
}

/** A name as a number or a string. */
export function compileReference(reference: Reference, scope: Scope): () => Member {
  const { name, suffix } = reference;
  const isPlain = !reference.subscripts && !suffix;
  const dummy = scope.dummy(name);
  if (dummy) {
    if (!isPlain) throw new ModelError('subscript-count', `${name} is an index, so it stands alone.`, reference);
    dummy.uses++;
    return () => dummy.value;
  }
  const constant = isPlain && !scope.entity(name) && scope.context.builtins.constants.get(name);
  if (constant) return () => constant.value;

  if (suffix === 'result' && !scope.entity(name)) {
    const problem = compileProblemName(reference, scope);
    return () => problem().result;
  }
  const entity = scope.target(reference);
  if (entity.kind === 'set')
    throw new ModelError('expected-value', `${name} is a set, but a single value is needed here.`, reference);
  const position = compilePosition(entity, reference, scope);
  const placeOf = entity.kind === 'param' ? entity.placeOf : undefined;
  if (entity.kind === 'param' && !suffix && !placeOf) return () => entity.valueAt(position(), reference);
  if (!suffix && !scope.readsVariables) {
    const message =
      entity.kind === 'constraint'
        ? `${name} is a constraint. For its dual value at the last solve, write ${name}.dual.`
        : `${name} is a variable, but only a constant can stand here: bounds, params, sets and subscripts cannot depend on variables.`;
    throw new ModelError(entity.kind === 'constraint' ? 'expected-value' : 'variable-not-allowed', message, reference);
  }
  if (placeOf) {
    return () => {
      const place = placeOf(position());
      return readerOf(place.entity, reference)(place.position);
    };
  }
  const read = readerOf(entity, reference);
  return () => read(position());
}
