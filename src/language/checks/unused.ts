import type { Program } from '../program';
import type { Reporter } from '../reporter';
import { warnOfMissedColumns } from '../spreadsheet/advice';
import type { FunctionDeclaration } from '../syntax';
import type { Resolver } from './resolver';

/** A defined variable is left alone: it is a way to have a value reported. */
export function warnOfUnused(program: Program, { usedInModel, usedInCommands }: Resolver, reporter: Reporter): void {
  warnOfMissedColumns(program, usedInModel, reporter);
  let mentioned: Set<string> | undefined;
  for (const declaration of program.declarations.values()) {
    const { kind, name } = declaration;
    if (kind === 'function' && !usedInModel.has(declaration) && !usedInCommands.has(declaration))
      reportUnusedFunction(declaration, program, reporter);
    if ((kind !== 'var' && kind !== 'param') || usedInModel.has(declaration)) continue;
    if (declaration.kind === 'var') {
      if (declaration.definition) continue;
      reporter.warn('unused-variable', `The variable '${name.name}' is in no objective or constraint.`, name);
    } else if (!usedInCommands.has(declaration) && !('column' in declaration)) {
      mentioned ??= new Set(program.mentions.map((mention) => mention.name));
      if (!mentioned.has(name.name)) reporter.warn('unused-param', `The param '${name.name}' is never used.`, name);
    }
  }
}

/** `h(x, y) = x + y - 1` among the constraints has most likely lost its relation. */
function reportUnusedFunction(own: FunctionDeclaration, { declarations }: Program, reporter: Reporter): void {
  const { name } = own.name;
  if (!own.parameters.every((parameter) => declarations.get(parameter.name)?.kind === 'var'))
    return reporter.warn('unused-function', `The function '${name}' is never used.`, own.name);
  const message = `This defines a function '${name}' that is never used. A constraint needs '<=', '>=' or '=', as in '… <= 0'.`;
  reporter.error('missing-relation', message, own);
}
