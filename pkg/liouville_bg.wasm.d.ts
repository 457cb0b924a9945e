/* tslint:disable */
/* eslint-disable */
export const memory: WebAssembly.Memory;
export const __wbg_boltzmannkernel_free: (a: number, b: number) => void;
export const __wbg_trajectorykernel_free: (a: number, b: number) => void;
export const __wbg_wavepacketkernel_free: (a: number, b: number) => void;
export const boltzmannkernel_new: (a: number, b: number) => [number, number, number];
export const boltzmannkernel_weigh: (a: number, b: number, c: number, d: number) => [number, number];
export const report_panics: () => void;
export const scanPotential: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number, number];
export const sourceHash: () => [number, number];
export const symmetricEigen: (a: number, b: number, c: number) => [number, number, number, number];
export const trajectorykernel_new: (a: number, b: number) => [number, number, number];
export const trajectorykernel_propagate: (a: number, b: number, c: number) => [number, number, number, number];
export const wavepacketkernel_advance: (a: number, b: number) => [number, number];
export const wavepacketkernel_axes: (a: number) => [number, number, number, number];
export const wavepacketkernel_channels: (a: number) => [number, number];
export const wavepacketkernel_marginals: (a: number, b: number, c: number) => [number, number];
export const wavepacketkernel_new: (a: number, b: number) => [number, number, number];
export const wavepacketkernel_observe: (a: number, b: number) => [number, number];
export const wavepacketkernel_shortestStep: (a: number) => number;
export const __wbindgen_free: (a: number, b: number, c: number) => void;
export const __wbindgen_externrefs: WebAssembly.Table;
export const __wbindgen_malloc: (a: number, b: number) => number;
export const __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
export const __externref_table_dealloc: (a: number) => void;
export const __wbindgen_start: () => void;
