import type { Highs, Model, ModelStatusCode, SparseMatrix } from 'highs';
import { Interruption } from '../../../solver/policy';
import { isFaint, LEAST_ENTRY, scaleOf, sizesOf, spreadOf } from './entries';
import { endingBy, forgetHighs } from './highs-runtime';
import type { Limits, Program } from './program';

/** Past this spread, its presolve can take the switch of x ≤ M·y for 0 and so lose feasible points. */
const PRESOLVED_SPREAD = 1e6;

export interface MipSettings {
  /** With none, the linear relaxation is solved. */
  isWhole: boolean[];
  withoutPresolve?: boolean;
  /** Of integrality and of the rows. */
  tolerance: number;
  /** Relative. */
  gap: number;
  /** No point above this is of interest. */
  cutoff: number;
  /** Is told of the run's state from time to time, and ends it by giving true. */
  onState?: (state: MipState) => boolean;
  /** Is shown each improving point at once. */
  onPoint?: (point: Float64Array) => void;
}

export const RELAXATION: MipSettings = { isWhole: [], tolerance: 1e-6, gap: 0, cutoff: Infinity };

export interface MipState {
  nodes: number;
  best: number;
  bound: number;
}

export interface MipOutcome extends Omit<MipState, 'best'> {
  /** `solved` also where no point is below the cutoff. `unbounded` does not say that there is a point. */
  ending: 'solved' | 'unbounded' | 'failed' | Interruption['reason'];
  /** The improving points, best last. */
  points: Float64Array[];
}

/** `range` is that of a column's cost, or of the limit of a row that is not basic, over which the basis stays optimal. */
export type Sensitivity = Record<
  'columns' | 'rows',
  { isBasic: boolean; value: number; price: number; range: [number, number] }[]
>;

/** A program inside HiGHS, which follows it as it gains rows. It must be disposed of. */
export class Mip {
  private readonly model: Model;
  private readonly scale: number;
  private readonly rowScales: number[] = [];
  private readonly mayPresolve: boolean;
  private isBroken = false;

  constructor(
    private readonly highs: Highs,
    private readonly program: Program,
    private readonly deadline: number,
    private readonly checkpoint: () => void,
  ) {
    const [least, most] = sizesOf(program.objective.terms.values());
    this.scale = most > 0 ? 2 ** Math.round(Math.log2(Math.min(1e9 / most, Math.max(1, 1 / least)))) : 1;
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, small_matrix_value: LEAST_ENTRY, mip_abs_gap: 0 });
    this.mayPresolve = spreadOf(program.rows) <= PRESOLVED_SPREAD;
    this.model.addVars(program.lower, program.upper);
    this.setObjective(1);
  }

  /** With a weight of 0, any feasible point will do. */
  setObjective(weight: number): void {
    const { terms, constant } = this.program.objective;
    const costs = this.program.lower.map((_, column) => weight * this.scale * (terms.get(column) ?? 0));
    this.model.changeColsCost({ kind: 'range', from: 0, to: costs.length - 1 }, costs);
    this.model.changeObjectiveOffset(weight * this.scale * constant);
  }

  /** `limits` has the columns' and then the rows'. May throw an Interruption, after which only `dispose` is safe. */
  solve(limits: Limits, settings: MipSettings): MipOutcome {
    const { model, scale, program } = this;
    const { modelStatus: statuses, solutionStatus } = this.highs.constants;
    const outcome: MipOutcome = { ending: 'failed', nodes: 0, bound: -Infinity, points: [] };
    const isLinear = !settings.isWhole.includes(true);
    this.addNewRows();
    this.setLimits(limits);
    model.changeColsIntegrality(
      { kind: 'range', from: 0, to: program.lower.length - 1 },
      Int32Array.from(program.lower, (_, j) => Number(settings.isWhole[j] ?? false)),
    );
    // Else HiGHS would take the last point for a start, and its clock would run on.
    if (!isLinear) model.clearSolver();
    model.zeroAllClocks();
    model.options.set({
      time_limit: Math.min(1e20, Math.max(1e-3, (this.deadline - Date.now()) / 1000)),
      mip_feasibility_tolerance: settings.tolerance,
      mip_rel_gap: settings.gap,
      presolve: this.mayPresolve && !settings.withoutPresolve ? 'choose' : 'off',
      // HiGHS derives bounds on the columns from any finite number, however large.
      objective_bound: isLinear || settings.cutoff === Infinity ? 'inf' : scale * settings.cutoff,
    });
    const status = this.run(outcome, settings);
    if (status === statuses.timeLimit) outcome.ending = 'time-limit';
    if (status === statuses.unbounded || status === statuses.unboundedOrInfeasible) outcome.ending = 'unbounded';
    if (status === undefined || outcome.ending === 'unbounded') return outcome;
    const isEmpty = status === statuses.infeasible || status === statuses.objectiveBound;
    const isSolved = status === statuses.optimal || (status === statuses.interrupted && outcome.ending === 'failed');
    if (isEmpty || isSolved) outcome.ending = 'solved';
    if (isEmpty) return { ...outcome, bound: isLinear ? Infinity : settings.cutoff };
    if (model.info.get('primal_solution_status') === solutionStatus.feasible)
      outcome.points.push(model.getSolution().colValue);
    if (isLinear) return isSolved ? { ...outcome, bound: model.getObjectiveValue() / scale } : outcome;
    if (isSolved) outcome.bound = Math.min(settings.cutoff, Number(model.info.get('mip_dual_bound')) / scale);
    return { ...outcome, nodes: Math.max(outcome.nodes, Number(model.info.get('mip_node_count'))) };
  }

  /** After a linear program has been solved. */
  sensitivity(): Sensitivity {
    const { model, scale, rowScales } = this;
    const { basic } = this.highs.constants.basisStatus;
    const [ranging, { colStatus, rowStatus }, solution] = [model.getRanging(), model.getBasis(), model.getSolution()];
    return {
      columns: this.program.lower.map((_, j) => ({
        isBasic: colStatus[j] === basic,
        value: solution.colValue[j],
        price: solution.colDual[j] / scale,
        range: [ranging.colCostDown.value[j] / scale, ranging.colCostUp.value[j] / scale],
      })),
      rows: rowScales.map((own, i) => ({
        isBasic: rowStatus[i] === basic,
        value: solution.rowValue[i] / own,
        price: (solution.rowDual[i] * own) / scale,
        range: [ranging.rowBoundDown.value[i] / own, ranging.rowBoundUp.value[i] / own],
      })),
    };
  }

  dispose(): void {
    if (!this.isBroken) this.model.dispose();
  }

  /** Nothing after an error inside HiGHS. */
  private run(outcome: MipOutcome, { cutoff, onState, onPoint }: MipSettings): ModelStatusCode | undefined {
    const { constants, errors } = this.highs;
    const { mipInterrupt, mipImprovingSolution, simplexInterrupt } = constants.callbackType;
    const isStopped = (): boolean => {
      try {
        this.checkpoint();
        return false;
      } catch (error) {
        if (!(error instanceof Interruption)) throw error;
        outcome.ending = error.reason;
        return true;
      }
    };
    try {
      return endingBy(this.deadline, () =>
        this.model.run({
          [simplexInterrupt]: (event) => void (isStopped() && event.interrupt()),
          [mipImprovingSolution]: ({ data: { mip_solution: point } }) => {
            if (!point) return;
            outcome.points.push(point);
            onPoint?.(point);
          },
          [mipInterrupt]: (event) => {
            const { mip_node_count: nodes = 0, mip_primal_bound: best = Infinity, mip_dual_bound: bound } = event.data;
            outcome.nodes = Number(nodes);
            outcome.bound = Math.min(cutoff, (bound ?? -Infinity) / this.scale);
            // Until there is a point, HiGHS gives the cutoff as its best.
            const incumbent = outcome.points.length > 0 ? best / this.scale : Infinity;
            if (isStopped() || onState?.({ ...outcome, best: incumbent })) event.interrupt();
          },
        }),
      ).modelStatus;
    } catch (error) {
      if (error instanceof errors.HighsError) return undefined;
      this.isBroken = true;
      forgetHighs();
      throw error;
    }
  }

  private setLimits({ lower, upper }: Limits): void {
    const { model, rowScales } = this;
    const count = this.program.lower.length;
    const ofRows = (limits: number[]): number[] => rowScales.map((scale, i) => scale * limits[count + i]);
    model.changeColsBounds({ kind: 'range', from: 0, to: count - 1 }, lower.slice(0, count), upper.slice(0, count));
    if (rowScales.length > 0)
      model.changeRowsBounds({ kind: 'range', from: 0, to: rowScales.length - 1 }, ofRows(lower), ofRows(upper));
  }

  private addNewRows(): void {
    const rows = this.program.rows.slice(this.rowScales.length);
    if (rows.length === 0) return;
    const scales = rows.map(scaleOf);
    for (const scale of scales) this.rowScales.push(scale);
    const [starts, indices, values]: number[][] = [[0], [], []];
    rows.forEach(({ terms }, i) => {
      for (const [column, weight] of terms) {
        if (isFaint(scales[i] * weight)) continue;
        indices.push(column);
        values.push(scales[i] * weight);
      }
      starts.push(indices.length);
    });
    const matrix: SparseMatrix = {
      format: 'csr',
      numRows: rows.length,
      numCols: this.program.lower.length,
      starts: Int32Array.from(starts),
      indices: Int32Array.from(indices),
      values: Float64Array.from(values),
    };
    const [lower, upper] = [-Infinity, Infinity].map((none) => new Float64Array(rows.length).fill(none));
    this.model.addRows({ lower, upper, matrix });
  }
}
