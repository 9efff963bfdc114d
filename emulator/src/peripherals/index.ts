export { serialOf, type Serial, type UartFormat } from './serial';
export * from './system';
