import { builtinsOf } from '../builtins';
import { describeSubscripts } from '../checks/messages';
import { ScopeWalker, type Call } from '../checks/scope';
import { isBareT, numberOf, placeOf, plainValue } from '../nodes';
import type { Reporter } from '../reporter';
import { isColumn } from '../spreadsheet/columns';
import type { Chain, Declaration, Expression, Indexing, ListItem, Reference } from '../syntax';
import { OF_ONE_VECTOR, orderOf, sumOfSquares, VECTOR_FUNCTIONS } from './functions';
import { multiply, transpose } from './products';
import type { Shapes } from './shapes';
import { logarithmOfNormal, STATISTICS } from './statistics';
import { Algebra, countingAxis, describeShape, scalar, ShapeFault, type Axis, type Index, type Tensor } from './tensor';

type Node<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** Reads expressions as tensors. It walks only to know which dummy indices are in scope. */
export class TensorReader extends ScopeWalker {
  readonly algebra: Algebra;

  constructor(
    declarations: Map<string, Declaration>,
    readonly shapes: Shapes,
    readonly reporter: Reporter,
  ) {
    super(declarations);
    this.algebra = new Algebra(reporter);
  }

  protected visitName(): void {}

  /** Lowers an indexing, and calls `inside` with its dummies in scope. */
  within<Written extends Indexing | undefined, T>(indexing: Written, inside: (lowered: Written) => T): T {
    const outer = this.enter(indexing);
    try {
      const items = indexing?.items.map((item) => ({ ...item, set: this.set(item.set) }));
      return inside(indexing && { ...indexing, items, condition: this.single(indexing.condition) });
    } finally {
      this.leave(outer);
    }
  }

  /** Where a set is needed, a column stands for its distinct values. */
  set<Written extends Expression | undefined>(node: Written): Expression | Written {
    const isBare = node?.kind === 'reference' && !node.subscripts && !this.dummies.includes(node.name);
    const declaration = isBare ? this.declarations.get(node.name) : undefined;
    return declaration && isColumn(declaration) ? node : this.single(node);
  }

  /** An expression where no vector can stand. */
  single<Written extends Expression | undefined>(
    node: Written,
    subject = 'One value is needed here',
  ): Expression | Written {
    if (!node || plainValue(node) !== undefined) return node;
    const tensor = this.read(node);
    if (tensor.axes.length === 0) return tensor.at([]);
    throw new ShapeFault(
      `${subject}, but this is ${describeShape(tensor)}. Take sum(…) or norm(…), or one element.`,
      node,
    );
  }

  read(node: Expression): Tensor {
    const tensor = this.readUnmarked(node);
    return node.role ? { ...tensor, isArgument: node.role === 'argument' && tensor.axes.length === 1 } : tensor;
  }

  private readUnmarked(node: Expression): Tensor {
    const { algebra } = this;
    const readAll = (nodes: Expression[]): Tensor[] => nodes.map((each) => this.read(each));
    const lowerItem = ({ indexing, value }: ListItem): ListItem =>
      this.within(indexing, (lowered) => ({ indexing: lowered, value: this.single(value) }));
    switch (node.kind) {
      case 'reference':
        return this.readName(node);
      case 'matrix':
        return this.readMatrix(node);
      case 'chain':
        return this.readChain(node);
      case 'call':
        return this.readCall(node);
      case 'sample':
        return algebra.elementwise(
          readAll(node.time ? [node.target, node.time] : [node.target]),
          ([target, time]) => ({ ...node, target: target as Reference, time }),
          node,
        );
      case 'unary':
        return algebra.elementwise([this.read(node.operand)], ([operand]) => ({ ...node, operand }), node);
      case 'binary':
        if (node.operator === '^') return this.readPower(node);
        return algebra.elementwise(
          readAll([node.left, node.right]),
          ([left, right]) => ({ ...node, left, right }),
          node,
        );
      case 'conditional': {
        const parts = readAll([node.condition, node.whenTrue, ...(node.whenFalse ? [node.whenFalse] : [])]);
        return algebra.elementwise(
          parts,
          ([condition, whenTrue, whenFalse]) => ({ ...node, condition, whenTrue, whenFalse }),
          node,
        );
      }
      case 'iterated':
        return this.within(node.indexing, (indexing) =>
          algebra.elementwise([this.read(node.body)], ([body]) => ({ ...node, indexing, body }), node),
        );
      case 'piecewise': {
        const [breakpoints, slopes] = [node.breakpoints.map(lowerItem), node.slopes.map(lowerItem)];
        const lowered = { ...node, breakpoints, slopes, zero: this.single(node.zero) };
        return algebra.elementwise([this.read(node.argument)], ([argument]) => ({ ...lowered, argument }), node);
      }
      case 'indexing':
        return scalar(this.within(node, (lowered) => lowered));
      case 'range':
        return scalar({
          ...node,
          from: this.single(node.from),
          to: this.single(node.to),
          step: this.single(node.step),
        });
      case 'tuple':
        return scalar({ ...node, members: node.members.map((member) => this.single(member)) });
      case 'subscripts-used':
        return scalar({ ...node, parts: node.parts.map((part) => this.single(part)) });
      case 'whole-axis':
        throw new ShapeFault("':' takes a whole row or column of a matrix, as in A[i, :].", node);
      default:
        return scalar(node);
    }
  }

  private readName(reference: Reference): Tensor {
    const { name, subscripts } = reference;
    const declaration = this.dummies.includes(name) ? undefined : this.declarations.get(name);
    const own =
      declaration?.kind === 'var' || declaration?.kind === 'param'
        ? this.shapes.axesOf(declaration, reference)
        : undefined;
    if (!subscripts) {
      return own?.length
        ? { axes: own, at: (indices) => ({ ...reference, subscripts: indices.flat() }) }
        : scalar(reference);
    }
    const expected = own?.reduce((total, { width }) => total + width, 0) ?? subscripts.length;
    if (expected !== subscripts.length && !subscripts.some(({ kind }) => kind === 'tuple')) {
      throw new ShapeFault(describeSubscripts(name, expected, subscripts.length), reference, 'subscript-count');
    }
    if (subscripts.every(({ kind }) => kind !== 'whole-axis' && kind !== 'range')) {
      const places = subscripts.map((subscript) => this.read(subscript));
      return this.algebra.elementwise(places, (each) => ({ ...reference, subscripts: each }), reference);
    }
    const parts = subscripts.map((subscript, position): Axis | Expression => {
      if (subscript.kind === 'whole-axis' && own?.length === subscripts.length) return own[position];
      const set = this.single(subscript);
      return set.kind === 'range' ? { set, width: 1, key: `[${this.shapes.keyOf(set)}]` } : set;
    });
    const axes = parts.filter((part) => 'key' in part);
    if (axes.length > 2) throw new ShapeFault('A slice has one axis or two.', reference);
    const at = (indices: Index[]): Expression => {
      let axis = 0;
      return { ...reference, subscripts: parts.flatMap((part) => ('key' in part ? indices[axis++] : part)) };
    };
    return { axes, at };
  }

  /** A single row or column is a vector. */
  private readMatrix(matrix: Node<'matrix'>): Tensor {
    const written = matrix.rows.map((row) =>
      row.map((entry) => (typeof entry === 'number' ? entry : this.single(entry, 'An entry is one number'))),
    );
    const rows = written[0].length === 1 ? [written.flat()] : written;
    const sizes = rows.length === 1 ? [rows[0].length] : [rows.length, rows[0].length];
    const at = (indices: Index[]): Expression => {
      const [column, row = numberOf(1, matrix)] = indices.flat().reverse();
      return { kind: 'entry', ...placeOf(matrix), row, column, rows };
    };
    return { axes: sizes.map((size) => countingAxis(numberOf(size, matrix), String(size))), at };
  }

  private readChain(chain: Chain): Tensor {
    const tensors = chain.operands.map((operand) => this.read(operand));
    const isSum = ['+', '-', 'less'].includes(chain.operators[0]);
    if (isSum || tensors.every(({ axes }) => axes.length === 0)) {
      return this.algebra.elementwise(tensors, (operands) => ({ ...chain, operands }), chain);
    }
    return tensors.reduce((left, right, index) => {
      const { file, start, end } = chain.operands[index];
      const gap = { file, start: chain.operands[index - 1].end, end: start };
      const star = gap.start + this.shapes.textOf(gap).indexOf('*');
      const sign = star < gap.start ? { file, start: gap.start, end: start } : { file, start: star, end: star + 1 };
      const span = index === tensors.length - 1 ? chain : { file, start: chain.start, end };
      return multiply(this.algebra, left, chain.operators[index - 1], right, span, sign);
    });
  }

  private readPower(power: Node<'binary'>): Tensor {
    const { left, right } = power;
    if (left.kind === 'call' && left.name === 'norm' && right.kind === 'number' && right.value === 2) {
      // Without the root, the square of a norm is smooth and is seen to be a sum of squares.
      const [values, order] = [this.read(left.arguments[0]), orderOf(left)];
      const isEuclidean = values.axes.length > 0 && (order === 'fro' || (order === 2 && values.axes.length === 1));
      if (isEuclidean) return scalar(sumOfSquares(this.algebra, values, power));
    }
    const base = this.read(left);
    if (isBareT(right) && !this.declarations.has('T') && !this.dummies.includes('T')) {
      if (base.axes.length > 0) return transpose(base);
      throw new ShapeFault("'T' is not declared, and one number has no transpose.", right, 'unknown-name');
    }
    if (base.axes.length === 2) {
      throw new ShapeFault('A matrix has no power here. Write A*A for the product, or A.^2 for each element.', power);
    }
    return this.algebra.elementwise([base, this.read(right)], ([a, b]) => ({ ...power, left: a, right: b }), power);
  }

  private readCall(call: Call): Tensor {
    const { name } = call;
    const inLogarithms = logarithmOfNormal(call);
    if (inLogarithms) return this.read(inLogarithms);
    if (name === 'ones' || name === 'zeros') {
      const sizes = call.arguments.filter((size, index) => index === 0 || size.kind !== 'number' || size.value !== 1);
      const axes = sizes.map((size) => countingAxis(this.single(size), `(${this.shapes.keyOf(size)})`));
      return { axes, at: () => numberOf(name === 'ones' ? 1 : 0, call) };
    }
    const operands = call.arguments.map((argument) => this.read(argument));
    if (name === 'norm' && operands[0].axes.length === 0) this.warnOfScalarNorm(call);
    if (name === 'transpose' && operands[0].axes.length === 0 && call.arguments[0].kind === 'reference') {
      const written = this.shapes.textOf(call.arguments[0]);
      const message = `This is read as ${written} itself, since a prime on one number is a transpose. A derivative needs 'var x(t) for t in [0, 1]', and a vector 'var x {1..3}'. For the number, write ${written}.`;
      this.reporter.warn('doubtful-reading', message, call);
    }
    const isOfOneVector = operands.length === 1 && operands[0].axes.length > 0;
    const whole =
      VECTOR_FUNCTIONS.get(name) ?? STATISTICS.get(name) ?? (isOfOneVector ? OF_ONE_VECTOR.get(name) : undefined);
    if (whole) return whole(this.algebra, operands, call);
    const isOfSets = builtinsOf('textbook').functions.get(name)?.category === 'set';
    if (isOfSets) return scalar({ ...call, arguments: call.arguments.map((argument) => this.single(argument)) });
    return this.algebra.elementwise(operands, (values) => ({ ...call, arguments: values }), call);
  }

  private warnOfScalarNorm(call: Call): void {
    const message = `This is read as the absolute value of one number. For a norm, declare a vector as in 'var x {1..3}', or list it as in norm([x1, x2]). For the absolute value, write |${this.shapes.textOf(call.arguments[0])}|.`;
    this.reporter.warn('doubtful-reading', message, call);
  }
}
