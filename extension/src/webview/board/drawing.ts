/** What the drawings of parts share. A running chip shows what the eye would see; a stopped one, this very instant. */
import type { PartKind, ViewOf } from '@probe51/emulator';

/** The default export of a file in `drawings/` takes these. `index` is the part's place on the board. */
export interface DrawingProps<Kind extends PartKind> {
  readonly part: ViewOf<Kind>;
  readonly index: number;
}

const LIGHT_COLOURS: Readonly<Record<string, string>> = {
  red: '#ff453a',
  green: '#30d158',
  blue: '#409cff',
  yellow: '#ffd60a',
  orange: '#ff9f0a',
  white: '#ffffff',
};

/** As LEDs have it. */
export function lightColour(name: string): string {
  return LIGHT_COLOURS[name];
}

/** The eye's response is far from linear: a tenth of the light looks about a third as bright. */
export function apparentBrightness(brightness: number): number {
  return Math.sqrt(brightness);
}
