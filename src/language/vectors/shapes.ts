import type { Dimensions } from '../checks/dimensions';
import { placeOf } from '../nodes';
import type { Program } from '../program';
import type { Span } from '../source';
import type { Declaration, Expression, IndexingItem } from '../syntax';
import { someReference } from '../walk';
import type { Axis } from './tensor';

/** The axes of each declared name. */
export class Shapes {
  /** Of the names that have no indexing, and take the shape of their value. */
  private readonly derived = new Map<string, Axis[]>();

  constructor(
    private readonly program: Program,
    private readonly dimensions: Dimensions,
  ) {}

  textOf({ file, start, end }: Span): string {
    return this.program.files[file].text.slice(start, end);
  }

  /** Sets with the same key have the same members. */
  keyOf(set: Expression): string {
    if (set.kind === 'number') return String(set.value);
    // A function's formula has one place, and as many meanings as it has calls.
    if (set.kind === 'chain')
      return `(${set.operands.map((each, k) => (set.operators[k - 1] ?? '') + this.keyOf(each)).join('')})`;
    if (set.kind === 'call' && set.name === 'length') return `length(${this.keyOf(set.arguments[0])})`;
    if (set.kind === 'range' && !set.step) return `${this.keyOf(set.from)}..${this.keyOf(set.to)}`;
    return set.kind === 'reference' && !set.subscripts ? set.name : `@${set.file}:${set.start}:${set.end}`;
  }

  derive({ name }: Declaration, axes: Axis[]): void {
    this.derived.set(
      name.name,
      axes.map((axis, index) => ({ ...axis, set: setOf(name.name, index, axes.length, name) })),
    );
  }

  /** Undefined where the text does not show how many subscripts the name takes. */
  axesOf(declaration: Declaration, use: Span): Axis[] | undefined {
    const { indexing } = declaration;
    const { name } = declaration.name;
    if (!indexing) return this.derived.get(name) ?? [];
    const width = this.dimensions.subscriptsOf(declaration);
    if (width === undefined) return undefined;
    const { items, condition } = indexing;
    const isPlain = !condition && items.length === width && width <= 2 && !dependsOnFirst(items);
    if (isPlain && width === 2) {
      return items.map(({ set }, index) => ({ set: setOf(name, index, 2, use), width: 1, key: this.keyOf(set) }));
    }
    const [{ set }] = items;
    const isOneSet = !condition && items.length === 1 && (set.kind === 'range' || set.kind === 'reference');
    return [{ set: setOf(name, 0, 1, use), width, key: isOneSet ? this.keyOf(set) : `@${name}` }];
  }
}

function setOf(name: string, index: number, count: number, span: Span): Expression {
  return { kind: 'axis', ...placeOf(span), name, factor: count === 1 ? undefined : index === 0 ? 'left' : 'right' };
}

function dependsOnFirst([first, second]: IndexingItem[]): boolean {
  const [index] = first.pattern ?? [];
  return (
    index?.kind === 'reference' && second !== undefined && someReference(second.set, ({ name }) => name === index.name)
  );
}
