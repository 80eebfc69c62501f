import type { Reporter } from '../reporter';
import type { Declaration, Statement } from '../syntax';
import { bodiesOf, isDeclaration } from '../walk';

export const KIND_NAMES: Record<Declaration['kind'], string> = {
  set: 'a set',
  param: 'a param',
  var: 'a variable',
  function: 'a function',
  objective: 'an objective',
  constraint: 'a constraint',
};

/** Indexes the declarations that have a name, and reports duplicates. */
export function collectDeclarations(
  statements: Statement[],
  reporter: Reporter,
  declarations = new Map<string, Declaration>(),
): Map<string, Declaration> {
  for (const statement of statements) {
    if (!isDeclaration(statement)) refuseNestedDeclarations(statement, reporter);
    else if (statement.name.name !== '') {
      const { name } = statement.name;
      const earlier = declarations.get(name);
      if (!earlier) declarations.set(name, statement);
      else if (!statement.reuse)
        reporter.error(
          'duplicate-name',
          `'${name}' is already declared as ${KIND_NAMES[earlier.kind]}.`,
          statement.name,
        );
    }
  }
  return declarations;
}

/** The parser refuses them in a block, but a file that is included there can still hold some. */
function refuseNestedDeclarations(root: Statement, reporter: Reporter): void {
  const pending = bodiesOf(root);
  for (let body = pending.pop(); body; body = pending.pop()) {
    for (const statement of body) {
      if (!isDeclaration(statement)) pending.push(...bodiesOf(statement));
      else
        reporter.error(
          'misplaced-statement',
          'A file that is included in a loop or a branch holds only commands and data.',
          statement.name,
        );
    }
  }
}

/** Names constraints g1, g2, … by position. A name that is taken gets an underscore. */
export function nameTheUnnamed(statements: Statement[], declarations: Map<string, Declaration>): void {
  let constraints = 0;
  for (const statement of statements) {
    if (statement.kind === 'constraint') constraints++;
    else if (statement.kind !== 'objective') continue;
    if (statement.named) continue;
    let name = statement.kind === 'constraint' ? `g${constraints}` : 'objective';
    while (declarations.has(name)) name += '_';
    statement.name.name = name;
    declarations.set(name, statement);
  }
}
