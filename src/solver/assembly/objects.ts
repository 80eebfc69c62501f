// The arrays of the classes in ../safeguarded, which say what they are. All must be in the memory.
import { Ints, Reals, Signs } from '../../engine/assembly/spans';
import { Penalty } from './penalty-terms';

export class Iterate {
  constructor(
    readonly w: Reals,
    readonly gaps: Reals,
    readonly residuals: Reals,
    readonly rows: Reals,
    readonly gradient: Reals,
    readonly jacobian: Reals,
  ) {}
}

export class Bounds {
  constructor(
    readonly count: i32,
    readonly index: Ints,
    readonly sign: Signs,
    readonly value: Reals,
    readonly damping: Reals,
  ) {}
}

export class State {
  constructor(
    readonly n: i32,
    readonly m: i32,
    readonly bounds: Bounds,
    readonly penalty: Penalty,
    readonly rowStart: Ints,
    readonly columnIndex: Ints,
    readonly y: Reals,
    readonly z: Reals,
    readonly r: Reals,
    readonly gradient: Reals,
    readonly dualResidual: Reals,
    readonly stiffness: Reals,
    readonly scratch: Reals,
  ) {}
}

export class Step {
  constructor(
    readonly dw: Reals,
    readonly dy: Reals,
    readonly dz: Reals,
  ) {}
}
