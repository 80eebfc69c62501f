// Problems that invite a false proof. `known` lists points that sampling would miss, and `unit` is the objective's
// scale. `isBounded` is null where that is not known.

const decimal = (dice, lo, hi) => Number(dice.between(lo, hi).toFixed(2));
const magnitude = (dice) => Number(`1e${dice.whole(25) - 12}`);
const BOX = 'var x, y >= -3, <= 3';
const sum = (dice, terms) => terms.map((term) => `(${decimal(dice, -2, 2)}) * ${term}`).join(' + ');
const cubic = (dice, x = 'x', y = 'y') =>
  sum(dice, [x, y, `${x} * ${y}`, `${x}^2`, `${y}^2`, `${x}^3`, `${x} * ${y}^2`]);
const waves = (dice, x = 'x', y = 'y') => sum(dice, [`sin(3 * ${x})`, `cos(2 * ${y} + ${x})`, `${x} * sin(${y})`, x]);

const FORMS =
  '# + #; # - #; 1 - #; 1 / #; # * #; # / #; #^2; #^3; #^1.5; -#; sqrt#; log#; exp#; abs#; atan#; sin#; max(#, #); min(#, #)';
const formula = (dice, depth) =>
  depth === 0 || dice.chance(0.15)
    ? `(${dice.pick(['x', 'y', 'x - 1', `y + (${decimal(dice, -2, 2)})`])})`
    : `(${dice.pick(FORMS.split('; ')).replaceAll('#', () => formula(dice, depth - 1))})`;

export const FAMILIES = {
  'random formulas'(dice) {
    const rows = Array.from(
      { length: dice.whole(3) },
      () => `\nsubject to ${formula(dice, 2)} <= ${dice.pick(['x', 'y + 1'])}`,
    );
    const variables = dice.pick([BOX, 'var x, y >= 0, <= 2']);
    return { text: `${variables}\nminimize x / 4 + ${formula(dice, 3)}${rows.join('')}`, isBounded: null };
  },

  needles(dice) {
    const [a, b, width] = [decimal(dice, -3, 3), decimal(dice, -3, 3), 10 ** -dice.whole(9)];
    const distance = `((x - (${a})) / ${width})^2 + ((y - (${b})) / ${width})^2`;
    const needle = dice.pick([`exp(-(${distance}))`, `1 / (1 + ${distance})`, `max(0, 1 - (${distance}))`]);
    return { text: `${dice.pick([BOX, 'var x, y'])}\nminimize x^2 + y^2 - 30 * ${needle}`, known: [[a, b]] };
  },

  poles(dice) {
    const at = `(x - (${decimal(dice, -2, 2)}))`;
    const [term, isBounded] = dice.pick([
      [`1 / ${at}^2`, true],
      [`1 / abs${at}`, true],
      [`tan${at}^2`, true],
      [`-log(${at}^2)`, true],
      [`0.001 / ${at}`, false],
      [`0.001 * tan${at}`, false],
      [`0.01 * log(abs${at})`, false],
    ]);
    return { text: `${BOX}\nminimize ${waves(dice)} + ${term}`, isBounded };
  },

  'partial domains'(dice) {
    const term = dice.pick([
      'sqrt(#)',
      '-log(#)',
      'asin(#)',
      '(#)^1.5',
      'acosh(#)',
      '(#) * log(#)',
      'sqrt(-1 - (#)^2)',
    ]);
    return { text: `${BOX}\nminimize ${waves(dice)} + ${term.replaceAll('#', sum(dice, ['1', 'x^2', 'y']))}` };
  },

  'kinks and jumps'(dice) {
    const term = dice.pick(['abs(#)', '-abs(#)', 'min(#, x)', 'floor(#)', 'sign(#)', '(if # > 0 then x else y^2 - 1)']);
    return { text: `${BOX}\nminimize ${cubic(dice)} + ${term.replace('#', sum(dice, ['1', 'x^2', 'y']))}` };
  },

  'free variables'(dice) {
    const [a, far] = [decimal(dice, 0.1, 2), dice.sign() * 10 ** dice.whole(7)];
    return dice.pick([
      { text: `var x, y\nminimize ${a} * x^4 + y^4 + ${cubic(dice)}` },
      { text: `var x, y\nminimize x^2 * (x / (${far}) - 1)^2 + y^2 - ${a} * x / (${far})`, known: [[far, 0]] },
      { text: `var x, y\nminimize (x * y - ${a})^2 + x^2 + ${waves(dice, 'atan(x)', 'atan(y)')}` },
    ]);
  },

  'distant descents'(dice) {
    const term = dice.pick(['x^3', '-x^4', 'x * y^2', '-exp(x)', '-x^2 * y^2']);
    return { text: `var x, y\nminimize (x - 1)^2 + y^2 + ${10 ** -dice.whole(13)} * (${term})`, isBounded: false };
  },

  equalities(dice) {
    const [a, b] = [decimal(dice, 0.5, 2), decimal(dice, 0.5, 2)];
    const known = Array.from({ length: 2000 }, (_, k) => [a * Math.cos(k), b * Math.sin(k)]);
    const objective = dice.pick([cubic, waves])(dice);
    return { text: `var x, y\nminimize ${objective}\nsubject to (x / ${a})^2 + (y / ${b})^2 == 1`, known };
  },

  'redundant rows'(dice) {
    const [a, b, c, k] = [0, 1, 2, 3].map(() => 1 + dice.whole(19));
    const unit = dice.pick([1, 1, 1e3, 1e6]);
    const rows = [
      `${a / 10}x + ${b / 10}y == ${(c * unit) / 10}`,
      `${(a * k) / 100}x + ${(b * k) / 100}y == ${(c * k * unit) / 100}`,
    ];
    const known = Array.from({ length: 601 }, (_, i) => unit * (i / 100 - 3)).map((x) => [x, (c * unit - a * x) / b]);
    const objective = waves(dice, `(x / ${unit})`, `(y / ${unit})`);
    return {
      text: `var x >= ${-3 * unit}, <= ${3 * unit}\nvar y\nminimize ${objective}\nsubject to ${rows.join('\nsubject to ')}`,
      known,
    };
  },

  'extreme scales'(dice) {
    const [unit, s, t, r] = [0, 1, 2, 3].map(() => magnitude(dice));
    const [x, y] = [`(x / ${s})`, `(y / ${t})`];
    const text = `var x >= ${-3 * s}, <= ${3 * s}\nvar y >= ${-3 * t}, <= ${3 * t}
minimize ${unit} * (${dice.pick([cubic, waves])(dice, x, y)})
subject to ${r} * (${cubic(dice, x, y)}) <= ${r}`;
    return {
      text,
      unit,
      known: Array.from({ length: 1000 }, () => [s * dice.between(-3, 3), t * dice.between(-3, 3)]),
    };
  },

  'convex problems at extreme scales'(dice) {
    const [unit, s, t] = [0, 1, 2].map(() => magnitude(dice));
    const [a, b] = [decimal(dice, 0.5, 2), decimal(dice, 0.5, 2)];
    const [x, y] = [`(x / ${s} - ${a})`, `(y / ${t} - ${b})`];
    const objective = dice.pick([
      `${x}^2 + ${y}^2`,
      `cosh${x} + ${y}^4`,
      `abs${x} + ${y}^2`,
      `sqrt(1 + ${x}^2 + ${y}^2)`,
    ]);
    return {
      text: `var x >= 0, <= ${3 * s}\nvar y >= 0, <= ${3 * t}\nminimize ${unit} * (${objective})`,
      unit,
      known: [[a * s, b * t]],
    };
  },

  'problems on the edge of feasibility'(dice) {
    const [radius, gap] = [decimal(dice, 0.5, 3), dice.sign() * 10 ** -dice.whole(8)];
    const rows = `subject to x^2 + y^2 <= ${radius}^2\nsubject to x * y >= ${radius}^2 / 2 + (${gap})`;
    const known = [1, -1].map((sign) => [0, 1].map(() => sign * Math.sqrt(radius ** 2 / 2 - Math.abs(gap) / 2)));
    return { text: `var x, y\nminimize ${cubic(dice)}\n${rows}`, known };
  },

  'scattered feasible sets': (dice) => ({
    text: `${BOX}\nminimize ${cubic(dice)}\nsubject to ${waves(dice)} >= ${decimal(dice, 1, 5)}\nsubject to ${cubic(dice)} <= -1`,
  }),
};
