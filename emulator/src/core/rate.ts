function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** floor((value * factor + bias) / divisor), exact although the product may pass 2^53. */
function scale(value: number, factor: number, divisor: number, bias: number): number {
  const direct = value * factor + bias;
  if (direct <= Number.MAX_SAFE_INTEGER) return Math.floor(direct / divisor);
  return scaleInParts(value, factor, divisor, bias);
}

function scaleInParts(value: number, factor: number, divisor: number, bias: number): number {
  const whole = Math.floor(value / divisor);
  const rest = value - whole * divisor;
  const product = rest * factor + bias;
  if (product <= Number.MAX_SAFE_INTEGER) return whole * factor + Math.floor(product / divisor);
  return whole * factor + Number((BigInt(rest) * BigInt(factor) + BigInt(bias)) / BigInt(divisor));
}

/** Converts between the periods of a clock and nanoseconds, in integers and without drift. */
export class Rate {
  private readonly nanos: number;
  private readonly periods: number;
  /** The observers of an event each ask for its time. */
  private readonly last = { periods: Infinity, nanos: Infinity };

  /** A clock of `hertz / divider`; both are whole numbers. */
  constructor(hertz: number, divider = 1) {
    const common = gcd(1e9 * divider, hertz);
    this.nanos = (1e9 * divider) / common;
    this.periods = hertz / common;
  }

  /** The first nanosecond at which that many periods are over. */
  nanosFor(periods: number): number {
    const { last } = this;
    if (periods === last.periods) return last.nanos;
    last.periods = periods;
    return (last.nanos = periods === Infinity ? Infinity : scale(periods, this.nanos, this.periods, this.periods - 1));
  }

  /** How many whole periods fit. */
  periodsIn(nanos: number): number {
    return nanos === Infinity ? Infinity : scale(nanos, this.periods, this.nanos, 0);
  }
}
