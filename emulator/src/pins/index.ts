export * from './pins';
export * from './ports';
