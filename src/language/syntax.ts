import type { InputCommand } from './input-syntax';
import type { Span } from './source';
import type { Column } from './spreadsheet/columns';

// Every node is its own span. Notation is normalised here: `2x` is a product, `|x|` a call of abs,
// `x'` of transpose, `x.^y` of dotPow, `ln` is `log`, `x²` a power, `sin^2(x)` a power of a call, and brackets leave no node.

export interface Identifier extends Span {
  name: string;
}

export type Comparison = '<' | '<=' | '=' | '!=' | '>=' | '>';
export type SetOperator = 'union' | 'inter' | 'diff' | 'symdiff' | 'cross';
export type BinaryOperator =
  '^' | '&' | 'and' | 'or' | 'in' | 'not in' | 'within' | 'not within' | Comparison | SetOperator;
export type ChainOperator = '+' | '-' | 'less' | '*' | '/' | '.*' | './' | 'div' | 'mod';
export type IteratedOperator = 'sum' | 'prod' | 'min' | 'max' | 'exists' | 'forall' | 'setof' | 'union' | 'inter';

/** `x`, `x[i, j]` or `x[i].lb`. Also a dummy index or a built-in constant, unless a declaration shadows it. */
export interface Reference extends Span {
  kind: 'reference';
  name: string;
  subscripts?: Expression[];
  suffix?: string;
  /** In an AMPL pattern, a name that is not declared yet: a later `param k` does not make `(i, k) in S` a slice. */
  isUndeclared?: true;
}

/** `i in S`, `(i, j) in S` or a bare expression. In a pattern, what is not a fresh name makes a slice. */
export interface IndexingItem extends Span {
  pattern?: Expression[];
  set: Expression;
}

/** `{i in S, T: condition}`. A literal such as `{1, 2}` has the same shape: its items are not sets. */
export interface Indexing extends Span {
  kind: 'indexing';
  items: IndexingItem[];
  condition?: Expression;
}

/** A run of one precedence, left to right. It is flat, so that 100,000 terms make no deep tree. */
export interface Chain extends Span {
  kind: 'chain';
  operands: Expression[];
  operators: ChainOperator[];
}

/** A value v in it is factor·(v + offset) in SI. */
export interface Unit {
  /** As written. Empty for a plain number. */
  text: string;
  factor: number;
  offset: number;
  /** The power of each of SI's base units. */
  dimension: number[];
}

/** `x'`, `x(0)` or `x'(T)`, of an unknown function. */
export interface Sample extends Span {
  kind: 'sample';
  target: Reference;
  /** The number of primes. */
  order: number;
  time?: Expression;
}

/** A call of the user's own function leaves these marks on what it is replaced by. */
export type Role = 'argument' | 'result';

export type Expression = { role?: Role } & Unmarked;

type Unmarked =
  | Sample
  | (Span & { kind: 'quantity'; value: Expression; unit: Unit & Span })
  | Reference
  | Indexing
  | Chain
  | (Span & { kind: 'number'; value: number })
  | (Span & { kind: 'string'; value: string })
  | (Span & { kind: 'unary'; operator: '-' | 'not'; operand: Expression })
  | (Span & { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression; unit?: Unit })
  | (Span & { kind: 'call'; name: string; arguments: Expression[] })
  | (Span & { kind: 'iterated'; operator: IteratedOperator; indexing: Indexing; body: Expression; isShared?: true })
  | (Span & { kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse?: Expression })
  | (Span & { kind: 'range'; from: Expression; to: Expression; step?: Expression })
  | (Span & { kind: 'tuple'; members: Expression[] })
  | (Span & { kind: 'piecewise'; breakpoints: ListItem[]; slopes: ListItem[]; argument: Expression; zero?: Expression })
  /** `Reals`, `Integers`, `ASCII` or an interval. It can be tested for a member, but not listed. */
  | (Span & { kind: 'infinite-set'; members: 'real' | 'integer' | 'any'; ends?: Interval })
  /** `$solver`. */
  | (Span & { kind: 'option-value'; name: string })
  | (Span & { kind: 'matrix'; rows: MatrixEntry[][] })
  /** The `:` of `A[i, :]`. */
  | (Span & { kind: 'whole-axis' })
  /** `to_come` or `net_in`: the terms that variables put in the constraint or objective `owner`. */
  | (Span & { kind: 'to-come'; owner: string })
  | MadeUp;

/** A matrix may have a million plain numbers, so those inside a long row are no nodes. */
export type MatrixEntry = Expression | number;

/** What vectors are lowered to, beside ordinary indexed expressions. No text parses to these. */
export type MadeUp = Span &
  /** The set that a name is indexed over, or one of its two factors. */
  (
    | { kind: 'axis'; name: string; factor?: 'left' | 'right' }
    /** One component of the member of `to` that goes with `index` in `from`. `shapes` are the operands' axes. */
    | {
        kind: 'partner';
        index: Expression[];
        component: number;
        from: Expression;
        to: Expression;
        shapes: Expression[][];
      }
    /** An entry of a written matrix. Positions count from 1. */
    | { kind: 'entry'; row: Expression; column: Expression; rows: MatrixEntry[][] }
    /** The members of all the parts, in order. With `fillsGaps`, every whole number up to the last. */
    | { kind: 'subscripts-used'; dimension: number; parts: Expression[]; fillsGaps: boolean }
  );

export interface Interval {
  lower: Expression;
  upper: Expression;
  lowerIsStrict: boolean;
  upperIsStrict: boolean;
}

export interface ListItem {
  indexing?: Indexing;
  value: Expression;
}

interface Declared extends Span {
  /** After `redeclare` it takes the place of another. After `delete` or `purge`, its name may be free again. */
  reuse?: 'replaces' | 'if-free';
  name: Identifier;
  indexing?: Indexing;
  /** What `in` or `to` names. Once units are lowered, it is the one that the values are in. */
  unit?: Unit;
}

/** What a caller of the library gives to a param or a set. A record is a Map. */
export type Supplied = number | string | Float64Array | Supplied[] | Map<string, Supplied>;

export interface SetDeclaration extends Declared {
  kind: 'set';
  supplied?: Supplied;
  dimension?: number;
  within: Expression[];
  value?: Expression;
  default?: Expression;
  order?: { circular: boolean; by?: Expression; reversed: boolean };
}

export interface ParamDeclaration extends Declared {
  kind: 'param';
  supplied?: Supplied;
  type?: 'integer' | 'binary' | 'symbolic' | 'logical';
  conditions: { operator: Comparison | 'in'; operand: Expression }[];
  /** Of a param that a table declares. All its spans are then the heading's. */
  column?: Column;
  value?: Expression;
  default?: Expression;
}

/** A variable's term in a constraint, an objective or a node. With no value its coefficient is 1. */
export interface ColumnEntry {
  phrase: 'coeff' | 'cover' | 'obj' | 'from' | 'to';
  indexing?: Indexing;
  target: Reference;
  value?: Expression;
}

/** `var x, y >= 0` gives one declaration for each name; they share the attribute nodes. */
export interface VarDeclaration extends Declared {
  kind: 'var';
  integrality?: Span & { type: 'integer' | 'binary' };
  lower?: Expression;
  upper?: Expression;
  initial?: Expression;
  default?: Expression;
  definition?: Expression;
  in?: Expression;
  isArc?: true;
  /** Of an unknown function, and of its argument: the `for t in [0, T]`. */
  during?: { time: Reference; from: Expression; to: Expression };
  /** Whether this is that argument. */
  isTime?: true;
  entries?: ColumnEntry[];
}

export interface ObjectiveDeclaration extends Declared {
  kind: 'objective';
  /** False when the name was made up; its span is then the keyword's. */
  named: boolean;
  maximize: boolean;
  /** The names in `min_{x, y}`. */
  over?: Identifier[];
  /** The names in `f(x, y) =`, by which it can be called. */
  parameters?: Reference[];
  /** Present if variables may add terms to it. */
  opening?: 'to-come';
  body: Expression;
}

/** Sides with a relation between each two. Beside `complements`, there may be one side alone. */
export interface Relation {
  sides: Expression[];
  relations: ('<=' | '=' | '>=')[];
}

/** Two sides and one relation, or three and two. `x, y >= 0` gives one declaration for each name. */
export interface ConstraintDeclaration extends Declared, Relation {
  kind: 'constraint';
  /** False when the name (g1, g2, …) was made up; its span is then the constraint's. */
  named: boolean;
  /** The other half of `complements`. If one half is a bare expression, it is this one. */
  complement?: Relation;
  /** An either-or or an implication is held as `test = 1`. */
  isLogical?: true;
  /** Present if variables may add terms to it. */
  opening?: 'to-come' | 'node';
}

/** `area(d) = pi*d^2/4`. It is expanded where it is used, and never reaches the model. */
export interface FunctionDeclaration extends Declared {
  kind: 'function';
  parameters: Reference[];
  body: Expression;
}

export type Declaration =
  | FunctionDeclaration
  | SetDeclaration
  | ParamDeclaration
  | VarDeclaration
  | ObjectiveDeclaration
  | ConstraintDeclaration;

/** Commas are dropped. A symbol is a bare word or a quoted string; `.` is punctuation. */
export type DataToken = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'symbol'; value: string; quoted: boolean }
    | { kind: 'punctuation'; value: ':=' | ':' | '(' | ')' | '[' | ']' | '*' | '.' | '(tr)' }
  );

/** What a data statement's tokens mean depends on the declared dimensions, so the model reads them. */
export interface DataStatement extends Span {
  kind: 'data';
  keyword: 'set' | 'param' | 'var';
  /** Everything between the keyword and the semicolon. */
  tokens: DataToken[];
}

export interface LoopTest {
  keyword: 'while' | 'until';
  condition: Expression;
}

/** A variable, objective or constraint of a named problem, inside its indexings. */
export interface ProblemItem {
  indexings: Indexing[];
  target: Reference;
}

/** `text` is the argument as written. */
export interface OutputValue {
  value: Expression;
  text: string;
}

/** An argument, or `{i in S} (a, b)`. */
export type OutputItem = OutputValue | { indexing: Indexing; items: OutputItem[] };

export interface OutputCommand extends Span {
  kind: 'output';
  command: 'display' | '_display' | 'csvdisplay' | 'print' | 'printf' | 'expand';
  /** The whole command runs once for each member. */
  indexing?: Indexing;
  /** The first item of `printf` is its format. */
  items: OutputItem[];
  /** The file name after `>` or `>>`. */
  redirection?: Expression;
}

export type Command = Span &
  (
    | { kind: 'check'; indexing?: Indexing; condition: Expression }
    /** Also each assignment of a textbook `start` line, with `isStart`. */
    | { kind: 'let'; indexing?: Indexing; target: Reference; value: Expression; isStart: boolean }
    | { kind: 'fix' | 'unfix'; indexing?: Indexing; target: Reference; value?: Expression }
    | { kind: 'drop' | 'restore' | 'select-objective'; indexing?: Indexing; target: Reference }
    | { kind: 'for'; label?: string; indexing: Indexing; body: Statement[] }
    | { kind: 'repeat'; label?: string; before?: LoopTest; after?: LoopTest; body: Statement[] }
    | { kind: 'if'; condition: Expression; whenTrue: Statement[]; whenFalse: Statement[] }
    | { kind: 'break' | 'continue'; label?: string }
    /** `model`, `data` or `include` with a file name; `statements` is that file's content once loaded. */
    | { kind: 'include'; mode: 'model' | 'data' | 'include'; path: string; statements: Statement[] }
    /** `value` is the text as written, without its quotes. */
    | { kind: 'option'; name: Identifier; value: string; valueSpan: Span; computed?: Expression }
    /** `reset data` forgets values, and `update data` lets data replace them. No names means all. */
    | { kind: 'reset-data' | 'update-data'; names: Identifier[] }
    /** `problem` is a named problem or an objective. */
    | { kind: 'solve'; problem?: Reference }
    /** With no `items`, it returns to a problem, or begins an empty one that the next declarations join. */
    | { kind: 'problem'; problem: Reference; indexing?: Indexing; items?: ProblemItem[] }
    | { kind: 'suffix'; name: string; isSymbolic: boolean; isFromSolver: boolean }
    | { kind: 'reset' | 'reset-options' }
    | { kind: 'delete'; names: Identifier[]; purges: boolean }
    | { kind: 'exit' }
    | InputCommand
    | OutputCommand
    /** `shell`, `close` and the like, which do nothing here. */
    | { kind: 'ignored'; command: string }
  );

export type Statement = Declaration | DataStatement | Command;
