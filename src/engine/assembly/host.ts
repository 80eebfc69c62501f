// What the engine provides to every layer. Each may throw, which abandons the work.

export declare function checkpoint(): void;
export declare function refuseAsTooLarge(): void;
