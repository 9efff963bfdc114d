import { isDeepStrictEqual } from 'node:util';
import { ACC, B, DPH, DPL, InputError, PSW, SP, addressOf, hex } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { CodeBreakpoint } from '../../debugger/breakpoints/code';
import type { DataBreakpoint } from '../../debugger/breakpoints/data';
import { findInterrupts } from '../../debugger/breakpoints/events';
import type { TriggerOptions } from '../../debugger/breakpoints/trigger';
import type { Session } from '../../debugger/session';
import { pathKey, type Program } from '../../firmware';
import type { Coordinates } from '../coordinates';
import type { Handlers, SendEvent } from '../handlers';
import { siteOfFunction, siteOfInstruction, siteOfLine, type CodeSite } from './binding';
import { DataPlaces } from './data-places';

export type BreakpointRequest = `set${'' | 'Function' | 'Instruction' | 'Data' | 'Exception'}Breakpoints`;

/** What a request amounts to in one session. */
interface Binding {
  readonly shown: DebugProtocol.Breakpoint;
  readonly code?: CodeBreakpoint;
  readonly data?: DataBreakpoint;
  /** Sets an exception filter. */
  readonly enable?: () => void;
}

type Bind = (session: Session, id: number) => Binding;

interface Entry {
  readonly id: number;
  /** The request as text. One that is sent again unchanged keeps its id and its count of hits. */
  readonly key: string;
  readonly bind: Bind;
  binding: Binding;
  /** What the client was last told. */
  told: DebugProtocol.Breakpoint;
}

const REWRITTEN = 'The flash no longer holds this code: it has been rewritten since the launch.';
const ONLY_INSTRUCTIONS = 'Only instructions stop here, not what a peripheral does to its own registers.';

/**
 * A function breakpoint named like `write I:0x30` or `read total` is a data breakpoint. It is the only kind that a
 * VS Code extension can put in the Breakpoints view, and that the editor keeps for the next launch.
 */
const ACCESS_BY_NAME = /^\s*(write|read|access)\s+([^\s(].*)/i;
const ACCESSES: Readonly<Record<string, DataBreakpoint['access']>> = {
  write: 'write',
  read: 'read',
  access: 'readWrite',
};

function isOfPeripheral(cell: number): boolean {
  const { space, address } = addressOf(cell);
  return space === 'direct' && address >= 0x80 && ![ACC, B, DPH, DPL, PSW, SP].includes(cell);
}

/** The breakpoints that the client has asked for. They outlive a restart, and are bound to each session in turn. */
export class BreakpointRequests {
  readonly dataPlaces = new DataPlaces();
  private readonly groups = new Map<string, Entry[]>();
  private session: Session | undefined;
  private lastId = 0;

  readonly handlers: Handlers<BreakpointRequest> = {
    setBreakpoints: ({ source, lines, breakpoints }) => {
      const file = this.coordinates.ourPath(source.path);
      const requests: (TriggerOptions & { line: number })[] = breakpoints ?? lines.map((line) => ({ line }));
      return this.replace(`lines of ${pathKey(file)}`, requests, (request) =>
        this.inCode('breakpoint', request, (program) =>
          siteOfLine(program, { file, line: this.coordinates.ourLine(request.line) }),
        ),
      );
    },
    setFunctionBreakpoints: ({ breakpoints }) =>
      this.replace('functions', breakpoints, (request) => {
        const [, word, place] = ACCESS_BY_NAME.exec(request.name) ?? [];
        return place
          ? this.inData(place.trim(), ACCESSES[word.toLowerCase()], request)
          : this.inCode('function breakpoint', request, (program) => siteOfFunction(program, request.name));
      }),
    setInstructionBreakpoints: ({ breakpoints }) =>
      this.replace('instructions', breakpoints, (request) =>
        this.inCode('instruction breakpoint', request, (program) =>
          siteOfInstruction(program, request.instructionReference, request.offset),
        ),
      ),
    setDataBreakpoints: ({ breakpoints }) =>
      this.replace('data', breakpoints, (request) => this.inData(request.dataId, request.accessType, request)),
    setExceptionBreakpoints: ({ filters, filterOptions }) => {
      const requests = [...filters.map((filterId) => ({ filterId, condition: undefined })), ...filterOptions];
      return this.replace('exceptions', requests, ({ filterId, condition }) => (session, id) => ({
        shown: { id, verified: true },
        enable: filterSwitch(session, filterId, condition),
      }));
    },
  };

  constructor(
    private readonly send: SendEvent,
    private readonly coordinates: Coordinates,
  ) {}

  /** Moves all breakpoints to a session, or to none, and tells the client of those that have changed. */
  attach(session: Session | undefined): void {
    this.session = session;
    if (!session) return;
    for (const entry of this.entries) entry.binding = this.bind(entry.id, entry.bind);
    this.followFlash();
    this.install();
  }

  /** Tells the client of the breakpoints whose code has left the flash, or is back in it. */
  followFlash(): void {
    if (!this.session || this.session.isSearching) return;
    for (const entry of this.entries) {
      const breakpoint = this.shownNow(entry.binding);
      if (!isDeepStrictEqual(breakpoint, entry.told)) this.send('breakpoint', { reason: 'changed', breakpoint });
      entry.told = breakpoint;
    }
  }

  private get entries(): Entry[] {
    return [...this.groups.values()].flat();
  }

  private shownNow({ shown, code }: Binding): DebugProtocol.Breakpoint {
    if (!code?.addresses.every((address) => this.session?.program.isRewritten(address))) return shown;
    const { id, instructionReference } = shown;
    if (code.isByAddress) return { id, verified: true, instructionReference };
    return { ...shown, verified: false, reason: 'pending', message: REWRITTEN };
  }

  private replace<Request>(
    group: string,
    requests: readonly Request[],
    binder: (request: Request) => Bind,
  ): { breakpoints: DebugProtocol.Breakpoint[] } {
    const earlier = new Map(this.groups.get(group)?.map((entry) => [entry.key, entry]));
    const entries = requests.map((request): Entry => {
      const key = JSON.stringify(request);
      const kept = earlier.get(key);
      earlier.delete(key);
      if (kept) return kept;
      const [id, bind] = [++this.lastId, binder(request)];
      const binding = this.bind(id, bind);
      return { id, key, bind, binding, told: this.shownNow(binding) };
    });
    this.groups.set(group, entries);
    this.install();
    return { breakpoints: entries.map(({ told }) => told) };
  }

  private bind(id: number, bind: Bind): Binding {
    if (!this.session)
      return { shown: { id, verified: false, reason: 'pending', message: 'No program is being debugged.' } };
    try {
      return bind(this.session, id);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { shown: { id, verified: false, reason: 'failed', message: error.message } };
    }
  }

  private inCode(
    reason: CodeBreakpoint['reason'],
    options: TriggerOptions,
    find: (program: Program) => CodeSite,
  ): Bind {
    return ({ program, breakpoints }, id) => {
      const { addresses, place, isByAddress } = find(program.built);
      const where = place && { source: this.coordinates.source(place.file), line: this.coordinates.line(place.line) };
      return {
        shown: { id, verified: true, ...where, instructionReference: hex(addresses[0], 4) },
        code: { id, reason, addresses, isByAddress, trigger: breakpoints.createTrigger(options, addresses) },
      };
    };
  }

  /** `where` is a `dataId` or an expression. */
  private inData(where: string, access: DataBreakpoint['access'], options: TriggerOptions): Bind {
    return (session, id) => {
      const { name, place } = this.dataPlaces.resolve(session, where);
      const trigger = session.breakpoints.createTrigger(options);
      const message = place.cells.some(isOfPeripheral) ? ONLY_INSTRUCTIONS : undefined;
      return { shown: { id, verified: true, message }, data: { id, name, place, access, trigger } };
    };
  }

  private install(): void {
    if (!this.session) return;
    const { code, data, events } = this.session.breakpoints;
    const bindings = this.entries.map(({ binding }) => binding);
    code.replace(bindings.flatMap((binding) => binding.code ?? []));
    const watches = bindings.flatMap((binding) => binding.data ?? []);
    if (watches.length !== data.all.length || watches.some((watch, n) => watch !== data.all[n])) data.replace(watches);
    events.clear();
    for (const { enable } of bindings) enable?.();
  }
}

function filterSwitch({ breakpoints: { events }, machine }: Session, filter: string, condition = ''): () => void {
  switch (filter) {
    case 'interrupt': {
      const sources = findInterrupts(machine.chip, condition);
      return () => (events.interrupts = [...events.interrupts, ...sources]);
    }
    case 'reset':
      return () => (events.resets = true);
    case 'check':
      return () => (events.checks = true);
    default:
      throw new InputError(`There is no filter "${filter}". The filters are interrupt, reset and check.`);
  }
}
