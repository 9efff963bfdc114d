/** Apart from the options, because it loads the definitions of all parts. */
import * as kinds from '@probe51/emulator/parts';
import { CHECK_IDS } from './ids';

export const ALL_CHECK_IDS: readonly string[] = [...CHECK_IDS, ...Object.values(kinds).map(({ id }) => `${id}-misuse`)];
