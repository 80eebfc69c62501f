import { Reals } from '../../engine/assembly/spans';
import { Graph } from '../../graph/assembly/graph';
import { apply } from '../../graph/assembly/operations';
import { Op } from '../../graph/op';

const NO_VARIABLE = -1;
/** A longer row is left as it is. */
const MAX_NODES = 200;

/** Reads rows that are affine in one variable once the fixed ones are put in. Most others fail within a few nodes. */
export class AffineReader {
  /** What was last read is slope·x[variable] + intercept. */
  variable: i32 = NO_VARIABLE;
  slope: f64 = 0;
  intercept: f64 = 0;
  private nodesLeft: i32 = 0;

  constructor(
    private readonly graph: Graph,
    private readonly lower: Reals,
    private readonly upper: Reals,
  ) {}

  readRow(row: i32): bool {
    this.nodesLeft = MAX_NODES;
    return this.read(row);
  }

  private read(node: i32): bool {
    const graph = this.graph;
    const op = graph.op(node);
    const first = graph.first[node];
    if (this.nodesLeft-- <= 0 || op === Op.If) return false;
    if (op === Op.Constant) return this.become(NO_VARIABLE, 0, graph.value[node]);
    if (op === Op.Variable)
      return this.lower[first] === this.upper[first]
        ? this.become(NO_VARIABLE, 0, this.lower[first])
        : this.become(first, 1, 0);
    if (!this.read(first)) return false;
    const variable = this.variable;
    const slope = this.slope;
    const intercept = this.intercept;
    return (op < Op.Add || this.read(graph.second[node])) && this.combine(op, variable, slope, intercept);
  }

  /** The arguments are of the first operand, and the fields of the second. */
  private combine(op: i32, variable: i32, firstSlope: f64, intercept: f64): bool {
    const isFirstConstant = variable === NO_VARIABLE;
    const isSecondConstant = this.variable === NO_VARIABLE;
    let slope: f64;
    if (isFirstConstant && isSecondConstant) slope = 0;
    else if (op === Op.Negate) slope = -firstSlope;
    else if (op === Op.Add || op === Op.Subtract) {
      if (!isFirstConstant && !isSecondConstant && variable !== this.variable) return false;
      slope = apply(op, firstSlope, this.slope);
    } else if (op === Op.Multiply && isFirstConstant) slope = intercept * this.slope;
    else if ((op === Op.Multiply || op === Op.Divide) && isSecondConstant)
      slope = apply(op, firstSlope, this.intercept);
    else return false;
    return this.become(max(variable, this.variable), slope, apply(op, intercept, this.intercept));
  }

  private become(variable: i32, slope: f64, intercept: f64): bool {
    this.variable = variable;
    this.slope = slope;
    this.intercept = intercept;
    return true;
  }
}
