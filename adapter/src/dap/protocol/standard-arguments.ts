/** What the adapter reads of the arguments of the protocol's requests, and how it checks them. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import type { StandardRequests } from './standard';

const unread = z.unknown();
/** A launch checks them itself, since it must show what is wrong with them. */
const launchAttributes = z.unknown();
const count = z.int().min(0);
const frameId = z.int().optional();
const source = z.object({ path: z.string().default('') });
const format = z.object({ hex: z.boolean().optional() }).optional();
const step = z.object({ granularity: z.enum(['statement', 'line', 'instruction']).optional() });
const inMemory = { memoryReference: z.string(), offset: z.int().default(0) };
/** Some clients send null for a text that is not set. */
const optionalText = z
  .string()
  .nullish()
  .transform((value) => value ?? undefined);
const conditions = { condition: optionalText, hitCondition: optionalText };
const listOf = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> => z.array(z.object(shape));

export const STANDARD_ARGUMENTS = {
  /** Each value is only compared or taken as a switch, so none is refused. */
  initialize: z.custom<DebugProtocol.InitializeRequestArguments>(),
  launch: launchAttributes,
  attach: unread,
  restart: z.object({ arguments: launchAttributes.optional() }),
  configurationDone: unread,
  terminate: unread,
  disconnect: unread,
  cancel: z.object({ requestId: z.int().nullish(), progressId: optionalText }),
  threads: unread,

  setBreakpoints: z.object({
    source,
    breakpoints: listOf({ line: z.int(), ...conditions, logMessage: optionalText }).optional(),
    lines: z.array(z.int()).default([]),
  }),
  setFunctionBreakpoints: z.object({ breakpoints: listOf({ name: z.string(), ...conditions }) }),
  setInstructionBreakpoints: z.object({
    breakpoints: listOf({ instructionReference: z.string(), offset: z.int().default(0), ...conditions }),
  }),
  setDataBreakpoints: z.object({
    breakpoints: listOf({
      dataId: z.string(),
      accessType: z.enum(['read', 'write', 'readWrite']).default('write'),
      ...conditions,
    }),
  }),
  setExceptionBreakpoints: z.object({
    filters: z.array(z.string()),
    filterOptions: listOf({ filterId: z.string(), condition: optionalText }).default([]),
  }),
  dataBreakpointInfo: z.object({
    name: z.string(),
    variablesReference: z.int().optional(),
    frameId,
    bytes: z.int().min(1).optional(),
    asAddress: z.boolean().optional(),
  }),
  breakpointLocations: z.object({ source, line: z.int(), endLine: z.int().optional() }),

  continue: unread,
  next: step,
  stepIn: step,
  stepOut: step,
  stepBack: step,
  reverseContinue: unread,
  restartFrame: z.object({ frameId: z.int() }),
  pause: unread,
  gotoTargets: z.object({ source, line: z.int() }),
  goto: z.object({ targetId: z.int().min(1) }),
  exceptionInfo: unread,

  stackTrace: z.object({ startFrame: count.default(0), levels: count.optional() }),
  loadedSources: unread,
  source: unread,
  disassemble: z.object({ ...inMemory, instructionOffset: z.int().default(0), instructionCount: count.max(0x10000) }),

  scopes: z.object({ frameId }),
  variables: z.object({
    variablesReference: z.int(),
    format,
    start: count.optional(),
    count: count.optional(),
    filter: z.string().optional(),
  }),
  setVariable: z.object({ variablesReference: z.int(), name: z.string(), value: z.string(), format }),
  evaluate: z.object({ expression: z.string(), frameId, context: z.string().optional(), format }),
  setExpression: z.object({ expression: z.string(), value: z.string(), frameId, format }),
  completions: z.object({ text: z.string(), column: z.int(), line: z.int().optional(), frameId }),
  readMemory: z.object({ ...inMemory, count }),
  writeMemory: z.object({ ...inMemory, data: z.base64(), allowPartial: z.boolean().optional() }),
} satisfies Record<keyof StandardRequests, z.ZodType>;

/** The keys, at any depth, that `Read` has and `Sent` has not. */
type UnknownKeys<Read, Sent> = [Read, Sent] extends [(infer ReadItem)[], (infer SentItem)[]]
  ? UnknownKeys<ReadItem, SentItem>
  : Read extends object
    ? {
        [Key in keyof Read]-?: Key extends keyof Sent
          ? UnknownKeys<NonNullable<Read[Key]>, NonNullable<Sent[Key]>>
          : Key;
      }[keyof Read]
    : never;

/** A schema fits if it takes every type that the protocol allows, and reads no key that the protocol lacks. */
type Fit<Read, Sent> = Sent extends Read ? ([UnknownKeys<Read, Sent>] extends [never] ? unknown : never) : never;

// The compiler names a request here whose schema does not fit.
void (STANDARD_ARGUMENTS satisfies {
  [Name in keyof StandardRequests]: Fit<
    z.input<(typeof STANDARD_ARGUMENTS)[Name]>,
    StandardRequests[Name]['arguments']
  >;
});
