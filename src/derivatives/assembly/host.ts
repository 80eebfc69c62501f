export declare function slopeOfSpecial(op: i32, a: f64, v: f64): f64;
