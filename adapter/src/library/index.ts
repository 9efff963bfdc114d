import type * as Api from './api';
import { openFirmware } from './firmware';

export const load: typeof Api.load = (program, options = {}) => openFirmware(program, options);
