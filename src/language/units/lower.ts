// Checks dimensions, and rewrites each statement in plain numbers. A name's values are in its own unit, and so are the
// results: a formula converts each name where it is used.

import type { Program } from '../program';
import type { Reporter } from '../reporter';
import { lowerEach } from '../rewriter';
import type {
  Command,
  Declaration,
  Expression,
  OutputItem,
  ParamDeclaration,
  Statement,
  Unit,
  VarDeclaration,
} from '../syntax';
import { isDeclaration } from '../walk';
import { PLAIN, siUnit } from './algebra';
import { Measurer, mismatch } from './expressions';
import { unitOfHeading } from './headings';
import { inSi } from './measured';

const named = (unit: Unit = PLAIN): Unit => (unit.text ? unit : siUnit(unit.dimension));

class UnitLowering extends Measurer {
  statement(statement: Statement): Statement {
    const written = 'indexing' in statement ? statement.indexing : undefined;
    const lowered = this.inside(written, () => {
      if (!isDeclaration(statement)) return statement.kind === 'data' ? statement : this.command(statement);
      const declaration = this.declaration(statement);
      this.units.set(declaration.name.name, declaration.unit ?? PLAIN);
      return declaration;
    });
    return written ? Object.assign({}, lowered, { indexing: this.withPlainParts(written) }) : lowered;
  }

  private declaration(declaration: Declaration): Declaration {
    switch (declaration.kind) {
      case 'var':
        return this.variable(declaration);
      case 'param':
        return this.param(declaration);
      case 'objective': {
        const unit = declaration.unit ?? named(inSi(this.measure(declaration.body)).unit);
        return { ...declaration, unit, body: this.valueIn(declaration.body, unit, `'${unit.text}'`) };
      }
      case 'constraint': {
        const { sides, unit } = this.relate(declaration.sides, declaration);
        const { complement } = declaration;
        return {
          ...declaration,
          sides,
          unit,
          complement: complement && { ...complement, sides: this.relate(complement.sides, declaration).sides },
        };
      }
      default:
        return this.withPlainParts(declaration);
    }
  }

  /** The unit that it is given, or else that of the first value which has one. */
  private unitOf(
    { name, unit }: Declaration,
    values: (Expression | undefined)[],
  ): (value?: Expression) => Expression | undefined {
    this.units.delete(name.name);
    const own = unit ?? named(values.map((value) => value && this.measure(value).unit).find(Boolean));
    this.units.set(name.name, own);
    return (value) => value && this.valueIn(value, own, `'${name.name}'`);
  }

  private param(param: ParamDeclaration): ParamDeclaration {
    if (param.column) return { ...param, unit: unitOfHeading(param.column.heading) };
    const limits = param.conditions.filter(({ operator }) => operator !== 'in').map(({ operand }) => operand);
    const convert = this.unitOf(param, [param.value, param.default, ...limits]);
    const conditions = param.conditions.map(({ operator, operand }) => ({
      operator,
      operand: (operator !== 'in' && convert(operand)) || this.plain(operand),
    }));
    const unit = this.units.get(param.name.name);
    return { ...param, unit, conditions, value: convert(param.value), default: convert(param.default) };
  }

  private variable(variable: VarDeclaration): VarDeclaration {
    const { name, during, definition, lower, upper, initial, in: set } = variable;
    if (variable.isTime) this.time = name.name;
    const members =
      set?.kind === 'range' ? [set.from, set.to] : set?.kind === 'indexing' ? set.items.map((item) => item.set) : [];
    const values = variable.isTime ? [during?.to, during?.from] : [lower, upper, ...members, initial, variable.default];
    this.units.delete(name.name);
    const given = variable.unit ?? (definition && named(inSi(this.measure(definition)).unit));
    const convert = this.unitOf({ ...variable, unit: given }, values);
    const unit = this.units.get(name.name) ?? PLAIN;
    const lowered = { ...variable, unit };
    for (const key of ['lower', 'upper', 'initial', 'default', 'definition'] as const)
      lowered[key] = convert(variable[key]);
    if (set && unit.text && members.length === 0)
      throw mismatch(`List the values of '${name.name}' with their unit, as in {8 mm, 10 mm}.`, set);
    if (set?.kind === 'range' && unit.text && !set.step)
      throw mismatch(`A range with a unit needs its step, as in 'by 1 ${unit.text}'.`, set);
    if (set) lowered.in = unit.text ? this.mapParts(set, (member) => convert(member) ?? member) : this.plain(set);
    if (!during) return lowered;
    const [from, to] = [during.from, during.to].map((end) =>
      this.valueIn(end, this.units.get(this.time) ?? PLAIN, `'${this.time}'`),
    );
    return { ...lowered, during: { ...during, from, to } };
  }

  private command(command: Command): Command {
    const block = (body: Statement[]): Statement[] => body.map((inner) => this.statement(inner));
    switch (command.kind) {
      case 'let':
      case 'fix':
      case 'unfix': {
        const target = this.measure(command.target);
        const value = command.value && this.valueIn(command.value, target.unit ?? PLAIN, `'${command.target.name}'`);
        return { ...command, target: target.node, value } as Command;
      }
      case 'output':
        return { ...command, items: command.items.map((item) => this.output(item)) };
      case 'for':
      case 'repeat':
        return { ...this.withPlainParts({ ...command, body: [] }), body: block(command.body) };
      case 'if':
        return {
          ...command,
          condition: this.plain(command.condition),
          whenTrue: block(command.whenTrue),
          whenFalse: block(command.whenFalse),
        };
      case 'drop':
      case 'restore':
      case 'select-objective':
      case 'problem':
      case 'solve':
      case 'read':
        return command;
      case 'include':
        return { ...command, statements: block(command.statements) };
      default:
        return this.withPlainParts(command);
    }
  }

  /** A name is printed in its own unit, and a formula in SI. */
  private output(item: OutputItem): OutputItem {
    if (!('value' in item))
      return this.inside(item.indexing, () => ({
        indexing: this.withPlainParts(item.indexing),
        items: item.items.map((each) => this.output(each)),
      }));
    const measured = this.measure(item.value);
    return { ...item, value: (item.value.kind === 'reference' ? measured : inSi(measured)).node };
  }
}

export function lowerUnits(program: Program, reporter: Reporter): void {
  const lowering = new UnitLowering(program.declarations, reporter);
  lowerEach(program, reporter, (statement) => lowering.statement(statement));
}
