// An expression with its sums written out and its data put in, for `expand`. It adds nothing to the model's graph.

import { numberOf } from '../../language/nodes';
import type { Chain, Expression } from '../../language/syntax';
import { compileRow } from '../../model/compile/columns';
import { Loop } from '../../model/compile/indexing';
import { compileCondition } from '../../model/compile/conditions';
import { compilePosition } from '../../model/compile/references';
import type { Scope } from '../../model/compile/scope';
import { compileNumber, type Node } from '../../model/compile/values';
import { hasVariables } from '../../model/compile/variation';
import { compileEntry } from '../../model/compile/vectors';
import { ModelError } from '../../model/errors';
import { Binding, bracketed, type Written } from './labels';

/** A variable, or a nonlinear part, with its coefficient. */
interface Term extends Written {
  coefficient: number;
  isLinear: boolean;
  /** The names of the variables in it. */
  variables: string[];
}

export interface Sum {
  constant: number;
  terms: Term[];
}

function linear(text: string, coefficient: number): Sum {
  return { constant: 0, terms: [{ text, binding: Binding.Atom, coefficient, isLinear: true, variables: [text] }] };
}

export function scaled({ constant, terms }: Sum, factor: number): Sum {
  return {
    constant: constant * factor,
    terms: terms.map((term) => ({ ...term, coefficient: term.coefficient * factor })),
  };
}

/** Like terms are gathered, and those that cancel go. */
export function total(sums: Sum[]): Sum {
  const terms = new Map<string, Term>();
  for (const term of sums.flatMap((sum) => sum.terms)) {
    terms.set(term.text, { ...term, coefficient: term.coefficient + (terms.get(term.text)?.coefficient ?? 0) });
  }
  return {
    constant: sums.reduce((value, { constant }) => value + constant, 0),
    terms: [...terms.values()].filter(({ coefficient }) => coefficient !== 0),
  };
}

export class Expander {
  constructor(readonly writeNumber: (value: number) => string) {}

  write({ constant, terms }: Sum): Written {
    const parts = terms.map((term) => {
      const size = Math.abs(term.coefficient);
      const text = (size === 1 ? '' : `${this.writeNumber(size)}*`) + bracketed(term, Binding.Product);
      return { text, isNegative: term.coefficient < 0 };
    });
    if (constant !== 0 || parts.length === 0) {
      parts.push({ text: this.writeNumber(Math.abs(constant)), isNegative: constant < 0 });
    }
    const signed = parts.map(({ text, isNegative }, index) => {
      return index === 0 ? (isNegative ? '-' : '') + text : (isNegative ? ' - ' : ' + ') + text;
    });
    const [only] = terms;
    const alone = !only ? Binding.Atom : only.coefficient === 1 ? only.binding : Binding.Product;
    return { text: signed.join(''), binding: parts.length > 1 || parts[0].isNegative ? Binding.Sum : alone };
  }

  compile(node: Expression, scope: Scope): () => Sum {
    if (!hasVariables(node, scope)) {
      const value = compileNumber(node, scope);
      return () => ({ constant: value(), terms: [] });
    }
    const all = (nodes: Expression[]): (() => Sum[]) => {
      const parts = nodes.map((part) => this.compile(part, scope));
      return () => parts.map((part) => part());
    };
    switch (node.kind) {
      case 'reference': {
        const entity = scope.target(node);
        const position = compilePosition(entity, node, scope);
        return () => linear(entity.nameAt(position()), 1);
      }
      case 'to-come': {
        const row = compileRow(node, scope);
        return () => total(row().map(({ variable, position, value }) => linear(variable.nameAt(position), value)));
      }
      case 'chain': {
        const operands = all(node.operands);
        return () => this.chain(node, operands());
      }
      case 'unary': {
        const operand = this.compile(node.operand, scope);
        return () => (node.operator === '-' ? scaled(operand(), -1) : this.call('!', [operand()]));
      }
      case 'binary': {
        const sides = all([node.left, node.right]);
        return () => this.infix(node.operator, sides());
      }
      case 'call': {
        const operands = all(node.arguments);
        return () => this.call(node.name, operands());
      }
      case 'iterated':
        return this.iterated(node, scope);
      case 'conditional':
        return this.conditional(node, scope);
      case 'entry':
        return compileEntry(
          node,
          scope,
          (entry, inner) => this.compile(entry, inner),
          (value) => this.compile(numberOf(value, node), scope)(),
        );
      default:
        throw new ModelError('unsupported', `expand cannot write out this term.`, node);
    }
  }

  private nonlinear(operands: Sum[], binding: Binding, join: (parts: Written[]) => string): Sum {
    const text = join(operands.map((operand) => this.write(operand)));
    const variables = operands.flatMap(({ terms }) => terms.flatMap((term) => term.variables));
    return { constant: 0, terms: [{ text, binding, coefficient: 1, isLinear: false, variables }] };
  }

  private call(name: string, operands: Sum[]): Sum {
    return this.nonlinear(operands, Binding.Atom, (parts) => `${name}(${parts.map(({ text }) => text).join(', ')})`);
  }

  private infix(operator: string, sides: Sum[]): Sum {
    const [left, right] = sides;
    if (operator === '*' && left.terms.length === 0) return total([scaled(right, left.constant)]);
    if (operator === '*' && right.terms.length === 0) return total([scaled(left, right.constant)]);
    const isLinear = left.terms.every((term) => term.isLinear);
    if (operator === '/' && right.terms.length === 0 && isLinear) return scaled(left, 1 / right.constant);
    const binding = operator === '^' ? Binding.Power : /^[*/]$/.test(operator) ? Binding.Product : Binding.Loose;
    const [before, after] =
      binding === Binding.Loose ? [Binding.Sum, Binding.Sum] : [operator === '^' ? Binding.Atom : binding, binding + 1];
    const sign = binding === Binding.Loose ? ` ${operator} ` : operator;
    const needed = operator === 'mod' || operator === 'div' || operator === 'less' ? Binding.Atom : Binding.Loose;
    return this.nonlinear(sides, binding, ([a, b]) =>
      [bracketed(a, Math.max(before, needed)), bracketed(b, Math.max(after, needed))].join(sign),
    );
  }

  private chain({ operators }: Chain, operands: Sum[]): Sum {
    let pending = [operands[0]];
    operators.forEach((operator, index) => {
      const right = operands[index + 1];
      if (operator === '+' || operator === '-') pending.push(scaled(right, operator === '-' ? -1 : 1));
      else pending = [this.infix(operator.replace('.', ''), [total(pending), right])];
    });
    return total(pending);
  }

  private iterated({ operator, indexing, body }: Node<'iterated'>, scope: Scope): () => Sum {
    const loop = new Loop(indexing, scope);
    const term = this.compile(body, loop.scope);
    return () => {
      const terms: Sum[] = [];
      loop.forEach(() => terms.push(term()));
      if (operator === 'sum') return total(terms);
      if (operator !== 'prod') return this.call(operator, terms);
      return terms.reduce((product, factor) => this.infix('*', [product, factor]), { constant: 1, terms: [] });
    };
  }

  private conditional({ condition, whenTrue, whenFalse }: Node<'conditional'>, scope: Scope): () => Sum {
    const first = this.compile(whenTrue, scope);
    const second = whenFalse ? this.compile(whenFalse, scope) : (): Sum => total([]);
    if (!hasVariables(condition, scope)) {
      const holds = compileCondition(condition, scope);
      return () => (holds() ? first() : second());
    }
    const test = this.compile(condition, scope);
    return () =>
      this.nonlinear([test(), first(), second()], Binding.Loose, ([a, b, c]) => {
        return `if ${a.text} then ${b.text} else ${c.text}`;
      });
  }
}
