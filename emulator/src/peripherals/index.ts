export { serialOf, type Serial, type SpiFormat, type UartFormat } from './serial';
export * from './system';
