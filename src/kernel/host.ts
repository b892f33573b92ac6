/** The host reads the instruction's inputs and writes its output. */
export declare function callHost(instruction: usize): void;
