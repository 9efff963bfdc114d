export * from './board';
export { answersAt, type BusRegister } from './address-decoding';
export * from './part';
export type * from './placed-part';
export type { Form, ListSize, NetsForm, NumberForm, Properties, Property } from './properties';
export * from './stimuli';
export * from './terminal';
export * from './vcd';
export type * from './views';
