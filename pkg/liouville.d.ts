/* tslint:disable */
/* eslint-disable */

export class BoltzmannKernel {
    free(): void;
    [Symbol.dispose](): void;
    constructor(spec: string);
    weigh(inputs: Float64Array, count: number): Float64Array;
}

export class HierarchyKernel {
    free(): void;
    [Symbol.dispose](): void;
    advance(span: number): boolean;
    auxiliaries(): number;
    density(run: number): Float64Array;
    multiply(operator: Float64Array): void;
    constructor(spec: string);
    respond(): Float64Array | undefined;
    shortestStep(): number;
}

export class MasterKernel {
    free(): void;
    [Symbol.dispose](): void;
    advance(steps: number): void;
    density(): Float64Array;
    constructor(spec: string);
    /**
     * The work, the stored numbers, the mixing and the flux.
     */
    record(): Float64Array;
}

export class MpsKernel {
    free(): void;
    [Symbol.dispose](): void;
    density(): Float64Array;
    means(): Float64Array;
    constructor(spec: string, saved: Float32Array);
    save(): Float32Array;
    /**
     * As JSON.
     */
    size(): string;
    sweep(time: number): void;
}

export class NumberBasisKernel {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    advance(time: number): boolean;
    levels(): Uint32Array;
    observe(): Float64Array;
    save(): Float64Array;
    size(): number;
    /**
     * Nothing if the start passes the limits.
     */
    static start(spec: string, saved: Float64Array): NumberBasisKernel | undefined;
    work(): number;
}

export class PacketsKernel {
    free(): void;
    [Symbol.dispose](): void;
    channels(): Float64Array;
    /**
     * As JSON.
     */
    health(): string;
    marginals(from: number, width: number, count: number): Float64Array;
    /**
     * As JSON.
     */
    names(): string;
    constructor(spec: string);
    observe(): Float64Array;
    phaseSpace(positions: Float64Array, momenta: Float64Array): Float64Array;
    step(step: number): void;
}

export class StationaryKernel {
    free(): void;
    [Symbol.dispose](): void;
    densities(energies: Float64Array): Float64Array;
    energies(): Float64Array;
    constructor(spec: string);
    populations(): Float64Array;
}

export class TrajectoryKernel {
    free(): void;
    [Symbol.dispose](): void;
    canTally(): boolean;
    constructor(spec: string);
    /**
     * Gives the address, length and stride of the records, which stay in this module's memory until the next call.
     * Too many branches throw their number.
     */
    propagate(samples: Float64Array): Uint32Array;
    series(): string[];
    snapshot(): string[];
    /**
     * Gives the address and length of the statistics, likewise.
     */
    tally(samples: Float64Array, before: number, scramble?: number | null): Uint32Array;
}

export class WavepacketKernel {
    free(): void;
    [Symbol.dispose](): void;
    advance(duration: number, pause: number): number;
    /**
     * The present axes, as JSON.
     */
    axes(): string;
    channels(): Float64Array;
    marginals(coordinate: number, oversampling: number): Float64Array;
    /**
     * As JSON.
     */
    names(): string;
    constructor(spec: string);
    observe(oversampling: number): Float64Array;
    respond(): Float64Array;
    restore(saved: Float64Array): void;
    save(): Float64Array;
    shortestStep(): number;
    work(): number;
}

/**
 * `points` alternates temperatures and gaps. `limits` holds the horizon and the most work.
 */
export function phaseIntegrals(frequencies: Float64Array, huang_rhys: Float64Array, continuous: Uint8Array, classical_phase: boolean, broadening: number, limits: Float64Array, points: Float64Array): Float64Array;

/**
 * Turns a panic into an exception with its message; otherwise the caller sees only "unreachable".
 */
export function report_panics(): void;

export function scanPotential(spec: string, geometry: Float64Array, coordinate: number, positions: Float64Array): Float64Array;

/**
 * The hash of the sources that this module was built from (scripts/source-hash.mjs).
 */
export function sourceHash(): string;

/**
 * The ascending eigenvalues, then the eigenvector of each.
 */
export function symmetricEigen(matrix: Float64Array, size: number): Float64Array;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_boltzmannkernel_free: (a: number, b: number) => void;
    readonly __wbg_hierarchykernel_free: (a: number, b: number) => void;
    readonly __wbg_masterkernel_free: (a: number, b: number) => void;
    readonly __wbg_mpskernel_free: (a: number, b: number) => void;
    readonly __wbg_numberbasiskernel_free: (a: number, b: number) => void;
    readonly __wbg_packetskernel_free: (a: number, b: number) => void;
    readonly __wbg_stationarykernel_free: (a: number, b: number) => void;
    readonly __wbg_trajectorykernel_free: (a: number, b: number) => void;
    readonly __wbg_wavepacketkernel_free: (a: number, b: number) => void;
    readonly boltzmannkernel_new: (a: number, b: number) => [number, number, number];
    readonly boltzmannkernel_weigh: (a: number, b: number, c: number, d: number) => [number, number];
    readonly hierarchykernel_advance: (a: number, b: number) => number;
    readonly hierarchykernel_auxiliaries: (a: number) => number;
    readonly hierarchykernel_density: (a: number, b: number) => [number, number];
    readonly hierarchykernel_multiply: (a: number, b: number, c: number) => void;
    readonly hierarchykernel_new: (a: number, b: number) => [number, number, number];
    readonly hierarchykernel_respond: (a: number) => [number, number];
    readonly hierarchykernel_shortestStep: (a: number) => number;
    readonly masterkernel_advance: (a: number, b: number) => void;
    readonly masterkernel_density: (a: number) => [number, number];
    readonly masterkernel_new: (a: number, b: number) => [number, number, number];
    readonly masterkernel_record: (a: number) => [number, number];
    readonly mpskernel_density: (a: number) => [number, number];
    readonly mpskernel_means: (a: number) => [number, number];
    readonly mpskernel_new: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly mpskernel_save: (a: number) => [number, number];
    readonly mpskernel_size: (a: number) => [number, number, number, number];
    readonly mpskernel_sweep: (a: number, b: number) => void;
    readonly numberbasiskernel_advance: (a: number, b: number) => number;
    readonly numberbasiskernel_levels: (a: number) => [number, number];
    readonly numberbasiskernel_observe: (a: number) => [number, number];
    readonly numberbasiskernel_save: (a: number) => [number, number];
    readonly numberbasiskernel_size: (a: number) => number;
    readonly numberbasiskernel_start: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly numberbasiskernel_work: (a: number) => number;
    readonly packetskernel_channels: (a: number) => [number, number];
    readonly packetskernel_health: (a: number) => [number, number, number, number];
    readonly packetskernel_marginals: (a: number, b: number, c: number, d: number) => [number, number];
    readonly packetskernel_names: (a: number) => [number, number, number, number];
    readonly packetskernel_new: (a: number, b: number) => [number, number, number];
    readonly packetskernel_observe: (a: number) => [number, number, number, number];
    readonly packetskernel_phaseSpace: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly packetskernel_step: (a: number, b: number) => [number, number];
    readonly phaseIntegrals: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number, k: number, l: number) => [number, number];
    readonly report_panics: () => void;
    readonly scanPotential: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number, number];
    readonly sourceHash: () => [number, number];
    readonly stationarykernel_densities: (a: number, b: number, c: number) => [number, number];
    readonly stationarykernel_energies: (a: number) => [number, number];
    readonly stationarykernel_new: (a: number, b: number) => [number, number, number];
    readonly stationarykernel_populations: (a: number) => [number, number];
    readonly symmetricEigen: (a: number, b: number, c: number) => [number, number, number, number];
    readonly trajectorykernel_canTally: (a: number) => number;
    readonly trajectorykernel_new: (a: number, b: number) => [number, number, number];
    readonly trajectorykernel_propagate: (a: number, b: number, c: number) => [number, number, number, number];
    readonly trajectorykernel_series: (a: number) => [number, number];
    readonly trajectorykernel_snapshot: (a: number) => [number, number];
    readonly trajectorykernel_tally: (a: number, b: number, c: number, d: number, e: number) => [number, number, number, number];
    readonly wavepacketkernel_advance: (a: number, b: number, c: number) => [number, number, number];
    readonly wavepacketkernel_axes: (a: number) => [number, number, number, number];
    readonly wavepacketkernel_channels: (a: number) => [number, number];
    readonly wavepacketkernel_marginals: (a: number, b: number, c: number) => [number, number];
    readonly wavepacketkernel_names: (a: number) => [number, number, number, number];
    readonly wavepacketkernel_new: (a: number, b: number) => [number, number, number];
    readonly wavepacketkernel_observe: (a: number, b: number) => [number, number];
    readonly wavepacketkernel_respond: (a: number) => [number, number, number, number];
    readonly wavepacketkernel_restore: (a: number, b: number, c: number) => void;
    readonly wavepacketkernel_save: (a: number) => [number, number];
    readonly wavepacketkernel_shortestStep: (a: number) => number;
    readonly wavepacketkernel_work: (a: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __externref_drop_slice: (a: number, b: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path?: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;
