export * from './call-stack';
export * from './core-registers';
export * from './cpu';
export * from './interrupts';
