// φ and its derivatives, for the penalty that is in use.

export declare function phiValue(a: f64): f64;
export declare function phiSlope(a: f64): f64;
export declare function phiCurvature(a: f64): f64;
