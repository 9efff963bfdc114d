/** Finds what the user has changed in a value that was shown twice, as in `128 (0x80)`. */
import { InputError } from '@probe51/emulator';
import { parseAddress, parseInteger } from '../../runtime/addresses';

const SHOWN_TWICE = /^(-?\d\w*) \(([^()]*)\)(.*)$/s;
/** Any expression may replace either half. What follows them is a note, set off by a space. */
const TYPED_TWICE = /^(.*?[\w')\]]) ?\(([^()]*)\)((?: {2}| \(| ").*|)$/s;

function signedInteger(text: string): number | undefined {
  const magnitude = parseInteger(text.replace(/^-/, ''));
  return magnitude && text.startsWith('-') ? -magnitude : magnitude;
}

/** A negative number is shown beside the bits that store it. */
function agree(first: number, second: number): boolean {
  return first === second || (Math.min(first, second) < 0 && Number.isInteger(Math.log2(Math.abs(first - second))));
}

/** The expression that `typed` stands for, in a box that held `shown`. A change that cannot be made is refused. */
export function editedPart(shown: string, typed: string): string {
  const [, ...before] = SHOWN_TWICE.exec(shown) ?? [];
  const [, ...after] = TYPED_TWICE.exec(typed.trim()) ?? [];
  if (before.length === 0 || after.length === 0) return typed;
  const [first, second] = after.map((part) => part.trim());
  // The box may have been filled in another number format.
  const isNew = (half: string): boolean => !before.slice(0, 2).includes(half);
  if (!isNew(first) && !isNew(second)) {
    if (before[2].startsWith(after[2])) return first;
    throw new InputError(`Only the number, ${before[0]}, can be changed here.`);
  }
  if (!isNew(second)) return first;
  // Beside a pointer stands the place that it leads to.
  if (!isNew(first)) return second.includes(':') && parseAddress(second) ? `&${second}` : second;
  const [one, other] = [first, second].map(signedInteger);
  if (one === undefined || other === undefined) return typed;
  if (agree(one, other)) return first;
  throw new InputError(`${first} and ${second} are different numbers. Change only one of them.`);
}
