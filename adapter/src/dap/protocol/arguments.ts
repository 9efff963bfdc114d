/** From what a client has sent to what a handler may rely on. */
import { InputError } from '@probe51/emulator';
import type * as z from 'zod';
import type { RequestName } from '.';
import { CUSTOM_ARGUMENTS } from './custom-arguments';
import { STANDARD_ARGUMENTS } from './standard-arguments';

type Schemas = typeof STANDARD_ARGUMENTS & typeof CUSTOM_ARGUMENTS;
type AllChecked = { [Name in RequestName]: z.output<Schemas[Name]> };

/** As a handler gets them: only those that it reads, with their defaults. */
export type CheckedArguments<Name extends RequestName> = AllChecked[Name];

const SCHEMAS: { readonly [Name in RequestName]: z.ZodType<AllChecked[Name]> } = {
  ...STANDARD_ARGUMENTS,
  ...CUSTOM_ARGUMENTS,
};

export function isRequestName(command: string): command is RequestName {
  return Object.hasOwn(SCHEMAS, command);
}

export function checkArguments<Name extends RequestName>(name: Name, args: unknown): CheckedArguments<Name> {
  const result = SCHEMAS[name].safeParse(args);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`The request's argument "${path.join('.')}" is wrong. ${message}.`);
}
