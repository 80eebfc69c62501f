import { List } from '../../engine/assembly/list';
import { newIndices, Indices } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';
import { Sums } from './sums';

// chain.ts says what the fields of these hold.

export class GradientLayout {
  constructor(
    readonly start: Indices,
    readonly variable: Indices,
    readonly targets: Indices,
    readonly firstTerms: Indices,
  ) {}
}

export class Curvatures {
  constructor(
    readonly elementStart: Indices,
    readonly left: Indices,
    readonly right: Indices,
  ) {}
}

export class HessianLayout {
  constructor(
    readonly columnStart: Indices,
    readonly rowIndex: Indices,
    readonly targets: Indices,
  ) {}
}

export function layOutGradients(sums: Sums): GradientLayout {
  const variableCount = sums.variableCount;
  const sumCount = sums.offsets.length;
  const edgeStart = sums.edgeStart;
  const inputs = sums.inputs.data;
  const start = newIndices(variableCount + sumCount + 1);
  const variable = new List<i32>(variableCount + sums.inputs.length);
  const targets = new List<i32>(sums.inputs.length);
  const firstTerms = newIndices(sumCount);
  const latestEntry = newIndices(variableCount);
  for (let j = 0; j < variableCount; j++) {
    variable.push(j);
    start[j + 1] = j + 1;
  }
  for (let sum = 0; sum < sumCount; sum++) {
    const firstEntry = variable.length;
    firstTerms[sum] = targets.length;
    for (let edge = edgeStart[sum]; edge < edgeStart[sum + 1]; edge++) {
      const input = inputs[edge];
      for (let entry = start[input], end = start[input + 1]; entry < end; entry++) {
        const j = variable.data[entry];
        if (latestEntry[j] < firstEntry) {
          latestEntry[j] = variable.length;
          variable.push(j);
        }
        targets.push(latestEntry[j]);
      }
      Work.spend(start[input + 1] - start[input]);
    }
    start[variableCount + sum + 1] = variable.length;
  }
  return new GradientLayout(start, variable.finish(), targets.finish(), firstTerms);
}

export function listCurvedSums(sums: Sums): Indices {
  const sumCount = sums.offsets.length;
  const inputs = sums.inputs.data;
  const isCurved = new StaticArray<bool>(sums.variableCount + sumCount);
  const curved = new List<i32>(sumCount);
  for (let sum = 0; sum < sumCount; sum++) {
    let bends = sums.elementStart[sum + 1] > sums.elementStart[sum];
    for (let edge = sums.edgeStart[sum]; edge < sums.linearEnd[sum] && !bends; edge++) bends = isCurved[inputs[edge]];
    isCurved[sums.variableCount + sum] = bends;
    if (bends) curved.push(sum);
  }
  return curved.finish();
}

/** `pairs` has the inputs (a, b) of each kernel's second derivatives, and `pairStart` where each kernel's begin. */
export function listCurvatures(sums: Sums, pairStart: Indices, pairs: Indices): Curvatures {
  const elementCount = sums.elementShape.length;
  const inputs = sums.inputs.data;
  const elementStart = newIndices(elementCount + 1);
  const left = new List<i32>(sums.inputs.length);
  const right = new List<i32>(sums.inputs.length);
  for (let element = 0; element < elementCount; element++) {
    const shape = sums.elementShape.data[element];
    const firstInput = sums.elementInput.data[element];
    for (let k = pairStart[shape]; k < pairStart[shape + 1]; k += 2) {
      left.push(inputs[firstInput + pairs[k]]);
      right.push(inputs[firstInput + pairs[k + 1]]);
    }
    elementStart[element + 1] = left.length;
    Work.spend(4);
  }
  return new Curvatures(elementStart, left.finish(), right.finish());
}

export function layOutHessian(size: i32, gradients: GradientLayout, curvatures: Curvatures): HessianLayout {
  const start = gradients.start;
  const variable = gradients.variable;
  const count = curvatures.left.length;
  const rows = new List<i32>(count);
  const columns = new List<i32>(count);
  for (let curvature = 0; curvature < count; curvature++) {
    const a = curvatures.left[curvature];
    const b = curvatures.right[curvature];
    for (let k = start[a]; k < start[a + 1]; k++) {
      const end = a === b ? k + 1 : start[b + 1];
      for (let l = start[b]; l < end; l++) {
        rows.push(max(variable[k], variable[l]));
        columns.push(min(variable[k], variable[l]));
      }
      Work.spend(end - start[b]);
    }
  }
  return mergeTerms(size, rows.finish(), columns.finish());
}

/** Merges repeated (row, column) terms. Overwrites each term's column with its place in the pattern. */
function mergeTerms(size: i32, rows: Indices, columns: Indices): HessianLayout {
  const latestTerm = newIndices(size).fill(-1);
  for (let term = 0; term < rows.length; term++) {
    const column = columns[term];
    columns[term] = latestTerm[column];
    latestTerm[column] = term;
  }
  const columnStart = newIndices(size + 1);
  const rowIndex = new List<i32>(size + rows.length);
  const latestEntry = newIndices(size).fill(-1);
  for (let column = 0; column < size; column++) {
    latestEntry[column] = rowIndex.length;
    rowIndex.push(column);
    for (let term = latestTerm[column]; term >= 0;) {
      const row = rows[term];
      if (latestEntry[row] < columnStart[column]) {
        latestEntry[row] = rowIndex.length;
        rowIndex.push(row);
      }
      const earlier = columns[term];
      columns[term] = latestEntry[row];
      term = earlier;
      Work.spend(4);
    }
    columnStart[column + 1] = rowIndex.length;
  }
  return new HessianLayout(columnStart, rowIndex.finish(), columns);
}
