/** It throws, which abandons the work. */
export declare function refuseEntry(row: i32, column: i32): void;
/** False if there is no second core to be had. */
export declare function startHelper(): bool;
/** False if the word still has this value after a while. In Node.js 20, `atomic.wait` misses its notice until it is optimised. */
export declare function sleepWhile(address: usize, value: i32): bool;
