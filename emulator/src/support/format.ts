/** Upper-case hex digits with no prefix or suffix. */
export function hexDigits(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function hex(value: number, digits = 2): string {
  return `0x${hexDigits(value, digits)}`;
}

function scaled(value: number, units: readonly string[], digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  let step = 0;
  while (step < units.length - 1 && rounded >= 1000 ** (step + 1)) step++;
  return `${Number((rounded / 1000 ** step).toPrecision(digits))} ${units[step]}`;
}

/** Such as `54.53 µs`. */
export function formatDuration(nanos: number, digits = 4): string {
  return scaled(nanos, ['ns', 'µs', 'ms', 's'], digits);
}

/** Such as `11.0592 MHz`. */
export function formatFrequency(hertz: number, digits = 6): string {
  return scaled(hertz, ['Hz', 'kHz', 'MHz'], digits);
}
