/** The requests that show and change values. */
import { InputError, type Input } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Expression, placeOf, type Place } from '../../debugger/expressions';
import { namedRegisterRow, scopesOf, valueRow, type Moment, type Row, type View } from '../../debugger/scopes';
import { WHOLE, formatValue } from '../../debugger/values/display';
import { editedPart } from '../../debugger/values/edits';
import type { Radix } from '../../debugger/values/numbers';
import { memoryReference } from '../../runtime/addresses';
import { depthOfFrame } from '../frame-ids';
import type { Handlers, Host } from '../handlers';
import { completionsOf } from './completions';
import { MemoryRequests } from './memory';

type InspectionRequest =
  'scopes' | 'variables' | 'setVariable' | 'evaluate' | 'setExpression' | 'completions' | 'probe51/setRadix';

/** The rows under a reference. They are worked out anew for each request, so an edit shows at once. */
type RowSource = (radix: Radix, start?: number, count?: number) => Row[];
type Shown = Omit<DebugProtocol.Variable, 'name'>;

function page(rows: Row[], start = 0, count = Infinity): Row[] {
  return rows.slice(start, start + count);
}

/** An array makes only the rows that are asked for. */
function childrenOf({ children, length }: Row, start?: number, count?: number): Row[] {
  if (!children) return [];
  return length === undefined ? page(children(), start, count) : children(start, count);
}

/** It outlives a restart, as a user expects of a switch. */
let chosenRadix: Radix = 'decimal';

export class Inspection {
  readonly handlers: Handlers<InspectionRequest> & MemoryRequests['handlers'];
  private readonly memory: MemoryRequests;
  private readonly rowSources = new Map<number, RowSource>();
  private lastReference = 0;
  private lastStop: Moment = { cycles: 0, nanos: 0 };
  private thisStop = this.lastStop;

  constructor(private readonly host: Host) {
    this.memory = new MemoryRequests(host, () => this.invalidate());
    const radixOf = (wanted?: { hex?: boolean }): Radix => (wanted?.hex ? 'hex' : chosenRadix);
    this.handlers = {
      ...this.memory.handlers,
      scopes: (args) => ({ scopes: this.scopes(args.frameId) }),
      variables: (args) => ({
        variables: this.variables(args.variablesReference, radixOf(args.format), args),
      }),
      setVariable: (args) => {
        const find = (radix: Radix): Row => this.rowIn(args.variablesReference, args.name, radix);
        const { inputsToSet, text } = find(radixOf(args.format));
        if (!inputsToSet) throw new InputError(`${args.name} cannot be changed.`);
        this.apply(inputsToSet(editedPart(text, args.value)));
        return this.show(find, radixOf(args.format));
      },
      evaluate: (args) => {
        const { value, ...rest } = this.evaluate(args.expression, args.frameId, radixOf(args.format), args.context);
        return { result: value, ...rest };
      },
      setExpression: (args) => {
        const { session } = host;
        const depth = depthOfFrame(session, args.frameId);
        const globalsFirst = args.frameId === undefined;
        const target = new Expression(args.expression, session, globalsFirst).value(depth);
        const shown = this.evaluate(args.expression, args.frameId, radixOf(args.format)).value;
        this.apply(Expression.edited(editedPart(shown, args.value), session, globalsFirst).inputsToSet(target, depth));
        return this.evaluate(args.expression, args.frameId, radixOf(args.format));
      },
      completions: (args) => {
        const { coordinates } = host;
        const row = args.line === undefined ? 0 : coordinates.ourLine(args.line) - 1;
        const typed = (args.text.split('\n')[row] ?? '').slice(0, coordinates.ourColumn(args.column) - 1);
        return { targets: completionsOf(this.view(args.frameId, chosenRadix), typed, args.column) };
      },
      'probe51/setRadix': ({ radix }) => {
        chosenRadix = radix;
        this.invalidate();
      },
    };
  }

  /** Call it just before each `stopped` event. */
  stopped(): void {
    const { cycles, nanos } = this.host.session.machine.scheduler;
    this.rowSources.clear();
    this.lastStop = this.thisStop;
    this.thisStop = { cycles, nanos };
    this.memory.sendChanges();
  }

  placeOf(variablesReference: number, name: string): Place {
    const { value } = this.rowIn(variablesReference, name, 'decimal');
    if (!value) throw new InputError(`${name} has no place in memory.`);
    return placeOf(this.host.session, value);
  }

  private view(frame: number | undefined, radix: Radix): View {
    const { session } = this.host;
    return {
      machine: session.machine,
      program: session.program,
      depth: depthOfFrame(session, frame),
      radix,
      lastStop: this.lastStop,
    };
  }

  private scopes(frame: number | undefined): DebugProtocol.Scope[] {
    const scopesIn = (radix: Radix): ReturnType<typeof scopesOf> => scopesOf(this.view(frame, radix));
    return scopesIn(chosenRadix).map(({ name }, index) => ({
      name,
      presentationHint: name === 'Locals' ? 'locals' : name === 'Registers' ? 'registers' : undefined,
      variablesReference: this.remember((radix, start, count) => page(scopesIn(radix)[index].rows(), start, count)),
      expensive: false,
    }));
  }

  private variables(
    id: number,
    radix: Radix,
    { start, count, filter }: { start?: number; count?: number; filter?: string },
  ): DebugProtocol.Variable[] {
    const rows = this.rowSourceOf(id)(radix, start, count || undefined);
    const wanted = rows.filter(({ name }) => filter === undefined || /^\[\d+]$/.test(name) === (filter === 'indexed'));
    return wanted.map((row) => ({
      name: row.name,
      evaluateName: row.expression,
      ...this.show((other) => this.rowIn(id, row.name, other), radix, row),
    }));
  }

  private evaluate(text: string, frame: number | undefined, radix: Radix, context?: string): Shown {
    const expression = new Expression(text, this.host.session, frame === undefined);
    const { depth } = this.view(frame, radix);
    const { value, inputs } =
      context === 'repl' ? expression.execute(depth) : { value: expression.value(depth), inputs: [] };
    if (inputs.length > 0) this.apply(inputs);
    const find = (other: Radix): Row => {
      const view = this.view(frame, expression.radix ?? other);
      const row = valueRow(view, text, value, text.replace(/, ?[xbd]\s*$/i, ''));
      const register = namedRegisterRow(view, text.trim().replace(/^\$/, ''));
      if (context === 'clipboard') return { ...row, text: formatValue(view, value, view.radix, WHOLE) };
      return register && register.value?.cells?.[0] === value.cells?.[0]
        ? { ...row, children: register.children }
        : row;
    };
    return this.show(find, radix);
  }

  private show(find: (radix: Radix) => Row, radix: Radix, row = find(radix)): Shown {
    const { client } = this.host;
    return {
      value: row.text,
      type: client.supportsVariableType ? row.type : undefined,
      variablesReference: row.children
        ? this.remember((other, start, count) => childrenOf(find(other), start, count))
        : 0,
      indexedVariables: row.length,
      memoryReference: row.address && memoryReference(row.address),
      presentationHint: row.inputsToSet ? undefined : { attributes: ['readOnly'] },
    };
  }

  private remember(rowSource: RowSource): number {
    this.rowSources.set(++this.lastReference, rowSource);
    return this.lastReference;
  }

  private rowSourceOf(id: number): RowSource {
    const rowSource = this.rowSources.get(id);
    if (!rowSource) throw new InputError('That value is from an earlier stop.');
    return rowSource;
  }

  private rowIn(id: number, name: string, radix: Radix): Row {
    const [, index] = /^\[(\d+)]$/.exec(name) ?? [];
    const rowSource = this.rowSourceOf(id);
    const row = (index ? rowSource(radix, Number(index), 1) : rowSource(radix)).find(
      (candidate) => candidate.name === name,
    );
    if (!row) throw new InputError(`There is no ${name} here.`);
    return row;
  }

  private apply(inputs: readonly Input[]): void {
    for (const input of inputs) this.host.session.apply(input);
    this.invalidate(inputs.some(({ kind }) => kind === 'jump'));
  }

  /** One write can change many values, as PSW's bank bits do to R0-R7. */
  private invalidate(hasMoved = false): void {
    this.memory.sendChanges();
    if (this.host.client.supportsInvalidatedEvent)
      this.host.send('invalidated', { areas: [hasMoved ? 'all' : 'variables'] });
  }
}
