/** What the schemas of launch attributes and board files share. */
import { InputError } from '@probe51/emulator';
import * as z from 'zod';
// As a value, `z.core` would bring all of zod's languages into the bundle.
import { toDotPath } from 'zod/v4/core';
import { parseChoice } from './quantities';

/** Makes a zod transform of a parser that throws `InputError`. `path` leads from the value to the part to blame. */
export function parsedBy<In, Out>(
  parse: (typed: In) => Out,
  path: PropertyKey[] = [],
): (typed: In, context: z.RefinementCtx) => Out {
  return (typed, context) => {
    try {
      return parse(typed);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.problem, path });
      return z.NEVER;
    }
  };
}

export function quantity<Out>(parse: (typed: string | number) => Out): z.ZodType<Out, string | number> {
  return z.union([z.string(), z.number()], 'expected a number or a string.').transform(parsedBy(parse));
}

/** One of a few words, in any letter case. */
export function choice<Choice extends string>(what: string, choices: readonly Choice[]): z.ZodType<Choice, string> {
  return z
    .string()
    .meta({ enum: [...choices] })
    .transform(parsedBy((typed) => parseChoice(typed, what, choices)));
}

/** Such as `parts[2].pin`. */
export function formatPath(path: readonly PropertyKey[]): string {
  return toDotPath(path);
}

/** The JSON Schema of what users write, in the draft that VS Code reads. */
export function toJsonSchema(schema: z.ZodType): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
}
