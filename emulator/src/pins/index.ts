export * from './condition';
export type { Driver } from './driver';
export * from './nets';
export * from './pin-function';
export * from './pins';
export * from './port-bank';
export * from './ports';
