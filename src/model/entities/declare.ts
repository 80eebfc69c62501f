import type { Declaration } from '../../language/syntax';
import type { Context } from '../context';
import { Constraint } from './constraint';
import { Formula } from './formula';
import { NamedSet } from './named-set';
import { Param } from './param';
import { Variable } from './variable';

export type AnyEntity = NamedSet | Param | Variable | Formula | Constraint;

export function createEntity(declaration: Exclude<Declaration, { kind: 'function' }>, context: Context): AnyEntity {
  switch (declaration.kind) {
    case 'set':
      return new NamedSet(declaration, context);
    case 'param': {
      const param = new Param(declaration, context);
      if (!declaration.indexing) param.imposed = context.options.parameterValues?.get(param.name);
      return param;
    }
    case 'var': {
      const { definition } = declaration;
      return definition ? new Formula(declaration, definition, context) : new Variable(declaration, context);
    }
    case 'objective':
      return new Formula(declaration, declaration.body, context);
    case 'constraint':
      return new Constraint(declaration, context);
  }
}

/** With its article, for messages. */
export function describeEntity(entity: AnyEntity): string {
  if (entity.kind !== 'formula') return `a ${entity.kind}`;
  return entity.declaration.kind === 'objective' ? 'an objective' : 'a defined variable';
}
