// Rewrites statements on vectors as the indexed statements that the model knows. What was written stays, for editors.

import type { Dimensions } from '../checks/dimensions';
import { indexingOf } from '../nodes';
import type { Program } from '../program';
import type { Reporter } from '../reporter';
import { lowerEach } from '../rewriter';
import type { Span } from '../source';
import type {
  Command,
  Declaration,
  Expression,
  Indexing,
  LoopTest,
  ParamDeclaration,
  Reference,
  Statement,
  VarDeclaration,
} from '../syntax';
import { expressionsOf, isDeclaration, someReference } from '../walk';
import { TensorReader } from './expressions';
import { lowerOutput } from './output';
import { Shapes } from './shapes';
import { describeShape, ShapeFault, type Index, type Tensor } from './tensor';

class Lowering {
  constructor(
    private readonly reader: TensorReader,
    private readonly deferred: Program['deferred'],
  ) {}

  statement(statement: Statement): Statement {
    if (statement.kind === 'data' || this.deferred.has(statement)) return statement;
    return this.reader.within('indexing' in statement ? statement.indexing : undefined, (indexing) =>
      isDeclaration(statement) ? this.declaration({ ...statement, indexing }) : this.command(statement, indexing),
    );
  }

  /** Adds an index for each of the tensor's axes to an indexing. */
  private extend(outer: Indexing | undefined, { axes }: Tensor, span: Span): { indexing?: Indexing; indices: Index[] } {
    if (axes.length === 0) return { indexing: outer, indices: [] };
    const { indexing, indices } = this.reader.algebra.loopOver(axes, span);
    return { indexing: outer ? { ...outer, items: [...outer.items, ...indexing.items] } : indexing, indices };
  }

  private declaration(declaration: Declaration): Declaration {
    const { reader } = this;
    switch (declaration.kind) {
      case 'set':
        return { ...declaration, value: reader.set(declaration.value), default: reader.single(declaration.default) };
      case 'function':
        return declaration;
      case 'objective':
        return { ...declaration, body: reader.single(declaration.body, 'An objective is one number') };
      case 'constraint': {
        const sides = declaration.sides.map((side) => reader.read(side));
        const { complement } = declaration;
        const others = complement?.sides.map((side) => reader.read(side)) ?? [];
        const lead = [...sides, ...others].find(({ axes }) => axes.length > 0) ?? sides[0];
        const { indexing, indices } = this.extend(declaration.indexing, lead, declaration);
        const lower = (side: Tensor): Expression => reader.algebra.alongside(lead, side, declaration)(indices);
        return {
          ...declaration,
          indexing,
          sides: sides.map(lower),
          complement: complement && { ...complement, sides: others.map(lower) },
        };
      }
      default:
        return this.valued(declaration);
    }
  }

  /** A vector among the attributes gives each member its own element. With no indexing, it gives the shape too. */
  private valued(declaration: VarDeclaration | ParamDeclaration): Declaration {
    const { reader } = this;
    const tensors = new Map(expressionsOf(declaration).flatMap((node) => (node ? [[node, reader.read(node)]] : [])));
    const shaped = [...tensors.values()].find(({ axes }) => axes.length > 0);
    let { indexing } = declaration;
    let indices: Index[] = [];
    let lead = shaped;
    if (shaped && indexing) {
      const axes = reader.shapes.axesOf(declaration, declaration.name) ?? [];
      const subscripts = axes.flatMap(({ width }) => reader.algebra.newIndex(width, declaration.name));
      indexing = named(indexing, subscripts);
      const own = indexing.items.flatMap(({ pattern }) => pattern ?? []);
      indices = axes.length === 2 ? own.map((index) => [index]) : [own];
      lead = { ...shaped, axes };
    } else if (shaped) {
      ({ indexing, indices } = this.extend(undefined, shaped, declaration));
      reader.shapes.derive(declaration, shaped.axes);
    }
    const lower = <Written extends Expression | undefined>(node: Written): Expression | Written => {
      const tensor = node && tensors.get(node);
      return tensor ? reader.algebra.alongside(lead ?? tensor, tensor, node)(indices) : node;
    };
    if (declaration.kind === 'param') {
      const conditions = declaration.conditions.map((condition) => ({
        ...condition,
        operand: lower(condition.operand),
      }));
      return {
        ...declaration,
        indexing,
        conditions,
        value: lower(declaration.value),
        default: lower(declaration.default),
      };
    }
    const lowered = { ...declaration, indexing };
    for (const key of ['lower', 'upper', 'initial', 'default', 'definition', 'in'] as const)
      lowered[key] = lower(declaration[key]);
    const { during } = declaration;
    return during
      ? { ...lowered, during: { ...during, from: reader.single(during.from), to: reader.single(during.to) } }
      : lowered;
  }

  private command(command: Command, indexing: Indexing | undefined): Command {
    const { reader } = this;
    const block = (body: Statement[]): Statement[] => body.map((inner) => this.statement(inner));
    const test = (written?: LoopTest): LoopTest | undefined =>
      written && { ...written, condition: reader.single(written.condition) };
    switch (command.kind) {
      case 'let':
      case 'fix':
      case 'unfix': {
        const target = reader.read(command.target);
        const value = command.value && reader.read(command.value);
        if (value?.axes.length && target.axes.length === 0) {
          const { name } = command.target;
          throw new ShapeFault(
            `'${name}' is one number here, but its value is ${describeShape(value)}. A vector is declared as in 'var ${name} {1..3}'.`,
            command.target,
          );
        }
        const { indexing: extended, indices } = this.extend(indexing, target, command);
        const element = value && reader.algebra.alongside(target, value, command)(indices);
        return { ...command, indexing: extended, target: target.at(indices), value: element } as Command;
      }
      case 'check': {
        const condition = reader.read(command.condition);
        const { indexing: extended, indices } = this.extend(indexing, condition, command);
        return { ...command, indexing: extended, condition: condition.at(indices) };
      }
      case 'output':
        return lowerOutput({ ...command, indexing }, reader);
      case 'for':
        return { ...command, indexing: indexing ?? command.indexing, body: block(command.body) };
      case 'repeat':
        return { ...command, before: test(command.before), after: test(command.after), body: block(command.body) };
      case 'if':
        return {
          ...command,
          condition: reader.single(command.condition),
          whenTrue: block(command.whenTrue),
          whenFalse: block(command.whenFalse),
        };
      case 'include':
        return { ...command, statements: block(command.statements) };
      default:
        return command;
    }
  }
}

/** The same indexing with a name for every subscript. Those that it lacks come from `spare`. */
function named(indexing: Indexing, spare: Expression[]): Indexing {
  const { items } = indexing;
  if (items.every(({ pattern }) => !pattern)) return indexingOf([{ pattern: spare, set: indexing }], indexing);
  return {
    ...indexing,
    items: items.map((item, position) => (item.pattern ? item : { ...item, pattern: [spare[position]] })),
  };
}

/** A variable with no declaration is one number, though a vector is often meant. */
function adviceOn(statement: Statement, { declarations, written }: Program): string {
  if (!isDeclaration(statement) || written.flat().some(({ kind }) => kind === 'var')) return '';
  let found = '';
  const isImplicit = ({ name }: Reference): boolean => {
    const declaration = declarations.get((found = name));
    return declaration?.kind === 'var' && !declaration.indexing;
  };
  const hasOne = expressionsOf(statement).some((node) => node && someReference(node, isImplicit));
  return hasOne ? ` '${found}' is one number here. For a vector, declare it as in 'var ${found} {1..3}'.` : '';
}

/** The declarations must stand in their order of use, so that each shape is known before it is needed. */
export function lowerVectors(program: Program, dimensions: Dimensions, reporter: Reporter): void {
  const lowering = new Lowering(
    new TensorReader(program.declarations, new Shapes(program, dimensions), reporter),
    program.deferred,
  );
  lowerEach(program, reporter, (statement) => {
    try {
      return lowering.statement(statement);
    } catch (thrown) {
      if (!(thrown instanceof ShapeFault)) throw thrown;
      throw new ShapeFault(thrown.message + adviceOn(statement, program), thrown.span, thrown.code);
    }
  });
}
