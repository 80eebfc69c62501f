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

/** Its start leads to a worse optimum than the search finds. */
export const TILTED =
  'param tilt = 2\nvar x in [-3, 6]\nvar y\nminimize ((x - 2)^2 - 4)^2 - tilt*x + (y - 3)^2\ny + 0.25x <= 2.5\n';

/** Each customer is served by one open site of limited capacity. */
export const facilities = (
  sites,
  customers,
) => `param cost {i in 1..${sites}, j in 1..${customers}} = 1 + (37*i^2*j + 11*j^2 + 5*i) mod 97
param need {j in 1..${customers}} = 5 + (13*j^2) mod 31
var open {1..${sites}} binary
var serves {1..${sites}, 1..${customers}} binary
minimize sum {i in 1..${sites}} (300 + (71*i) mod 200) * open[i] + sum {i in 1..${sites}, j in 1..${customers}} cost[i, j] * serves[i, j]
once {j in 1..${customers}}: sum {i in 1..${sites}} serves[i, j] = 1
room {i in 1..${sites}}: sum {j in 1..${customers}} need[j] * serves[i, j] <= ${Math.ceil((60 * customers) / sites)} * open[i]
`;

export const STEPPED_LANDING = `var height{0..100}
var speed{0..100}
var thrust{1..100} >= 0, <= 3
minimize sum(thrust.^2)
moves{k in 1..100}: height[k] = height[k-1] + 0.2 * (speed[k-1] + speed[k])
brakes{k in 1..100}: speed[k] = speed[k-1] + 0.4 * (thrust[k] - 1.62)
height[0] = 780, speed[0] = -20, height[100] = 0, speed[100] = 0
`;
