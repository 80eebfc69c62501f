// The operations that are too rare to be worth a second implementation here.

export declare function applyOperation(op: i32, a: f64, b: f64): f64;
