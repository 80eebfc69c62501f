/** Iterates for as long as it is let: its many starts are never used up. */
export const ENDLESS = `var x{1..300} >= -5, <= 5
minimize sum{i in 2..300} sin(i * x[i] * x[i - 1])
subject to ball: sum{i in 1..300} x[i]^2 <= 400
start x[1] = 1
option starts = 100000
option workers = 1
`;

/** Too many wells for any search to finish. */
export const RUGGED = `var x{1..12} >= -5, <= 5
minimize sum{i in 2..12} sin(i * x[i] * x[i - 1]) + sum{i in 1..12} (x[i] - 1)^2 / 10
`;

export const NEAREST_MOD = `param a;
var x;
var y;
minimize distance: (x - a)^2 + y^2;
subject to wall: x + y <= 1;
`;

export const CONFLICT = `var x, y
minimize x + y
subject to
  inside: x^2 + y^2 <= 1
  harmless: y <= 5
  beyond: x + y >= 3
`;

export const LARGE = `var x{1..100000}
minimize sum{i in 1..100000} (x[i] - sin(i / 9000))^2
`;
