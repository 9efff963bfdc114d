export * from './decode';
export * from './instructions';
