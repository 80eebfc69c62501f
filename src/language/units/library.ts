// The units that mathjs knows, under the spellings that people use.

import type { Unit } from '../syntax';

interface MathUnit {
  value: number;
  dimensions: number[];
  units: { unit: { offset: number } }[];
}

interface Library {
  isValuelessUnit(name: string): boolean;
  parse(text: string): MathUnit;
}

/** The place of the angle among mathjs's dimensions. Here a radian is a plain number. */
const ANGLE = 7;
const SPELLINGS = new Map([
  ['°C', 'degC'],
  ['°F', 'degF'],
  ['°', 'deg'],
]);

let library: Library | undefined;

function loadLibrary(): Library {
  // Only a file with units pays for loading this.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { create, UnitDependencies } = require('mathjs') as {
    create: (factories: object) => { Unit: Library };
    UnitDependencies: object;
  };
  return create({ UnitDependencies }).Unit;
}

export function unitNamed(text: string): Unit | undefined {
  const spelled = SPELLINGS.get(text) ?? text.replace(/^[µμ]/, 'u').replace('Ω', 'ohm').replace('metre', 'meter');
  library ??= loadLibrary();
  if (!/^[A-Za-z][A-Za-z\d]*$/.test(spelled) || spelled in Object.prototype || !library.isValuelessUnit(spelled))
    return undefined;
  const { value, dimensions, units } = library.parse(`1 ${spelled}`);
  return { text, factor: value, offset: units[0].unit.offset, dimension: dimensions.filter((_, k) => k !== ANGLE) };
}
