import { COMMAND } from './command';
import { COMPILER, WINDOWS_COMPILER } from './compiler';
import { DEBUGGER } from './debugger';
import { LANGUAGE_SERVER } from './language-server';

/** Each is a function that throws if it fails, by its title. */
export function scenariosFor(platform) {
  return { ...COMMAND, ...DEBUGGER, ...LANGUAGE_SERVER, ...COMPILER, ...(platform === 'win32' && WINDOWS_COMPILER) };
}
