import type { Image, Segment } from './image';

/** LPC900 images carry the configuration bytes from this address on, in the order of their index. */
const CONFIG_ADDRESS = 0xfff0;
const CONFIG_NAMES = [
  'UCFG1',
  'UCFG2',
  'BOOTVEC',
  'BOOTSTAT',
  '',
  '',
  '',
  '',
  ...[...'01234567'].map((n) => `SEC${n}`),
];

export function takeConfig(image: Image): Record<string, number> {
  const bytes = CONFIG_NAMES.map((name, index) => [name, image.take(CONFIG_ADDRESS + index)] as const);
  return Object.fromEntries(bytes.flatMap(([name, byte]) => (name && byte !== undefined ? [[name, byte]] : [])));
}

/** A classic image may well fill its top 16 bytes, but then it does not start there. */
export function hasConfig({ segments }: Image): boolean {
  return segments.some(({ address }) => address >= CONFIG_ADDRESS);
}

export function configSegments(config: Readonly<Record<string, number>>): Segment[] {
  return CONFIG_NAMES.flatMap((name, index) =>
    name in config ? [{ address: CONFIG_ADDRESS + index, bytes: Uint8Array.of(config[name]) }] : [],
  );
}
