// The slopes that are too rare to be worth a second implementation here.

export declare function firstPartial(op: i32, a: f64, b: f64, v: f64): f64;
export declare function secondPartial(op: i32, a: f64, b: f64, v: f64): f64;
