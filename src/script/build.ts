import type { Param } from '../model/entities/param';
import { beginInstant, withDynamics } from '../model/expand/dynamics';
import { compileCheck } from './commands/check';
import type { Script } from './commands/script';
import { Scope } from '../model/compile/scope';
import type { Context } from '../model/context';
import { expandConstraints } from '../model/expand/constraints';
import { expandDiscrete, valuesIn } from '../model/expand/discrete';
import { expandObjective } from '../model/expand/objective';
import { summarize } from '../model/expand/summary';
import { expandDefinedVariables, expandVariables } from '../model/expand/variables';
import type { Model, OptionLine } from '../model/model';
import { warnOfBounds } from '../model/warnings/limits';
import { warnOfUndefinedStart } from '../model/warnings/undefined-start';

function asksToRelax(lines: OptionLine[]): boolean {
  const value = lines.findLast((line) => line.name === 'relax_integrality')?.value ?? '0';
  return value === 'true' || Boolean(Number(value));
}

function groupsOf({ entities }: Script): Model['groups'] {
  return (size) => {
    const [column, other] = entities.filter(
      (each): each is Param => each.kind === 'param' && each.namesGroups && each.domain().size === size,
    );
    return column && !other
      ? Array.from({ length: size }, (_, row) => String(column.labelAt(row, column.declaration)))
      : undefined;
  };
}

function columnsOf({ entities }: Script): Model['columns'] {
  const params = entities.filter((entity) => entity.kind === 'param').filter(({ isUsed }) => isUsed);
  return (size, positions) =>
    params.flatMap((param) => {
      if (param.knownSize() !== size) return [];
      try {
        return { name: param.name, values: positions.map((at) => Number(param.valueAt(at, param.declaration))) };
      } catch {
        // A member that the model never reads need have no value.
        return [];
      }
    });
}

function unitsOf(entities: Script['entities']): Model['units'] {
  const units = entities.flatMap(({ name, declaration: { unit } }) => (unit?.text ? [[name, unit.text] as const] : []));
  return units.length > 0 ? new Map(units) : undefined;
}

/** The current problem, with the data as it is now. */
export function expand(script: Script, context: Context): Model {
  const { entities } = script;
  const { options, problem } = context;
  const optionLines = [...problem.options.values()];
  problem.refresh();
  // A result has rows only for the variables that are one number, so those come first.
  const families = entities
    .filter((entity) => entity.kind === 'variable')
    .sort((a, b) => Number(Boolean(a.declaration.during)) - Number(Boolean(b.declaration.during)));
  const formulas = entities.filter((entity) => entity.kind === 'formula');
  const objectives = formulas.filter((formula) => formula.declaration.kind === 'objective');
  const definitions = formulas.filter((formula) => formula.declaration.kind === 'var');
  const constraintFamilies = entities.filter((entity) => entity.kind === 'constraint');

  for (const check of script.checks) context.attempt(check, () => compileCheck(check, new Scope(context, true))());
  const variables = expandVariables(families, context);
  const mayRelax = options.relaxIntegrality === true || asksToRelax(optionLines);
  const integrality = expandDiscrete(families, variables, mayRelax, context);
  beginInstant(families, variables, context);
  // In order of declaration each finds its operands ready, which is quicker than recursing from the users.
  const definedVariables = expandDefinedVariables(definitions, context);
  const objective = expandObjective(objectives, problem.objective, context);
  const rows = expandConstraints(constraintFamilies, valuesIn(variables, integrality.discrete), context);
  for (const entity of entities) {
    if (entity.kind !== 'set' && entity.kind !== 'param') continue;
    context.attempt(entity.declaration, () => entity.validate(), entity.isUsed ? 'error' : 'warning');
  }
  const { graph } = context;
  const facts = { ...summarize(entities, context), options: optionLines, ...integrality, units: unitsOf(entities) };
  const parts = {
    graph,
    variables,
    definedVariables,
    ...rows,
    objective,
    columns: columnsOf(script),
    groups: groupsOf(script),
  };
  const model = withDynamics({ ...parts, ...facts }, families, context);
  // A later solve starts where the last one ended, which the user did not write.
  if (!context.hasErrors && context.outcome.solves === 0) {
    for (const family of families)
      if (family.offset >= 0 && !family.declaration.during) warnOfBounds(family, variables, context);
    if (!model.dynamics) warnOfUndefinedStart(model, context);
  }
  return model;
}
