import type { Unit } from '../syntax';

const BASE_UNITS = ['kg', 'm', 's', 'A', 'K', 'cd', 'mol', 'b'];

export const PLAIN: Unit = { text: '', factor: 1, offset: 0, dimension: BASE_UNITS.map(() => 0) };

/** What a dimension is called, its symbol if it has one, and its powers of kg, m, s, A, K, cd and mol. */
// prettier-ignore
const KINDS: [name: string, symbol: string, ...powers: number[]][] = [
  ['a mass', '', 1], ['a length', '', 0, 1], ['a time', '', 0, 0, 1], ['a current', '', 0, 0, 0, 1],
  ['a temperature', '', 0, 0, 0, 0, 1], ['an amount', '', 0, 0, 0, 0, 0, 0, 1], ['an area', '', 0, 2],
  ['a volume', '', 0, 3], ['a speed', '', 0, 1, -1], ['an acceleration', '', 0, 1, -2], ['a density', '', 1, -3],
  ['a rate', '', 0, 0, -1], ['a flow', '', 0, 3, -1], ['a mass flow', '', 1, 0, -1],
  ['a concentration', '', 0, -3, 0, 0, 0, 0, 1], ['a force', 'N', 1, 1, -2], ['a pressure', 'Pa', 1, -1, -2],
  ['an energy or a moment', 'J', 1, 2, -2], ['a power', 'W', 1, 2, -3], ['a stiffness', 'N/m', 1, 0, -2],
  ['a charge', 'C', 0, 0, 1, 1], ['a voltage', 'V', 1, 2, -3, -1], ['a resistance', 'ohm', 1, 2, -3, -2],
  ['a capacitance', 'F', -1, -2, 4, 2], ['an inductance', 'H', 1, 2, -2, -2],
];

export function isAlike(first: number[], second: number[]): boolean {
  return BASE_UNITS.every((_, k) => Math.abs((first[k] ?? 0) - (second[k] ?? 0)) < 1e-9);
}

export function isPlain({ factor, dimension }: Unit): boolean {
  return factor === 1 && isAlike(dimension, PLAIN.dimension);
}

const kindOf = (dimension: number[]): (typeof KINDS)[number] | undefined =>
  KINDS.find(([, , ...powers]) => isAlike(powers, dimension));

/** In a product, a degree is a step and has no offset. */
export function times(first: Unit, second: Unit): Unit {
  const dimension = first.dimension.map((power, k) => power + second.dimension[k]);
  return { text: '', factor: first.factor * second.factor, offset: 0, dimension };
}

export function raised({ factor, dimension }: Unit, power: number): Unit {
  return { text: '', factor: factor ** power, offset: 0, dimension: dimension.map((each) => each * power) };
}

/** The coherent SI unit of a dimension. */
export function siUnit(dimension: number[]): Unit {
  const [above, below] = [1, -1].map((sign) =>
    BASE_UNITS.flatMap((symbol, k) => {
      const power = Number((sign * dimension[k]).toFixed(6));
      return power > 0 ? [power === 1 ? symbol : `${symbol}^${power}`] : [];
    }),
  );
  const divisor = below.length > 1 ? `(${below.join(' ')})` : below[0];
  const spelled = divisor ? `${above.join(' ') || 1}/${divisor}` : above.join(' ');
  return { text: kindOf(dimension)?.[1] || spelled, factor: 1, offset: 0, dimension };
}

/** Such as "a pressure (Pa)". */
export function describeDimension(dimension: number[]): string {
  const { text } = siUnit(dimension);
  const name = kindOf(dimension)?.[0];
  return text === '' ? 'a plain number' : name ? `${name} (${text})` : `in ${text}`;
}
