/**
 * What holds for every kind of part. Each has a file in `exercises/`, named by its id, whose default export puts it
 * to work: `{ board, main, routines?, options?, millis }`, as `breadboard` takes them.
 */
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isPortPin, netsOf, typesOf } from '@probe51/emulator';
import { PART_KINDS } from '../../../adapter/src/launch/board/parts';
import { Translator } from '../../../emulator/src/translator/translator';
import { ROOT } from '../../support/tools';
import { breadboard } from './breadboard';

const MOMENTS = 23;
const load = createRequire(join(ROOT, 'test', 'emulator', 'board', 'exercises', '/'));

function outcome({ machine, board }) {
  const { time, ...state } = machine.state.save();
  // It only notes where a sleep was last cut.
  const exactTime = { ...time, exactNanos: machine.scheduler.nanos };
  return { state, exactTime, parts: board.parts.map(({ view, shown }) => ({ view, shown })) };
}

for (const kind of PART_KINDS) {
  describe(`the part ${kind.id}`, () => {
    const { board, main, routines, options, millis } = load(`./${kind.id}.ts`).default;
    const build = () => breadboard(board, main, routines, { ...options, accelerate: false });
    const moments = Array.from({ length: MOMENTS }, (_, index) => Math.round(((index + 1) * millis * 1e6) / MOMENTS));
    const at = (bench, nanos) => (bench.machine.run(nanos), outcome(bench));

    it('is at work in its exercise, and being looked at changes nothing', () => {
      const [watched, unwatched] = [build(), build()];
      const index = watched.board.parts.findIndex((part) => part.kind === kind);
      const nets = netsOf(watched.board.parts[index]);
      const looks = moments.map((nanos) => {
        const { state, parts } = at(watched, nanos);
        return JSON.stringify([
          state[`part ${index}`],
          parts[index],
          nets.map((net) => watched.machine.pins.level(net)),
        ]);
      });
      assert.ok(new Set(looks).size > 1);
      assert.deepEqual(at(unwatched, moments.at(-1)), outcome(watched));
      assert.deepEqual(watched.findings, []);
    });

    it('goes on rightly from a snapshot, on a board that has not lived through its past', () => {
      const source = build();
      const outcomes = moments.map((nanos) => ({ ...at(source, nanos), snapshot: source.machine.state.save() }));
      for (let moment = 0; moment + 1 < MOMENTS; moment++) {
        // In turn a new board, and the one that has been to the end.
        const target = moment % 2 === 0 ? build() : source;
        target.machine.state.restore(outcomes[moment].snapshot);
        const next = Math.min(moment + 3, MOMENTS - 1);
        assert.deepEqual({ ...at(target, moments[next]), snapshot: outcomes[next].snapshot }, outcomes[next]);
      }
    });

    it('cannot tell translated code from the interpreter', () => {
      const [plain, fast] = [build(), build()];
      fast.machine.cpu.accelerator = new Translator(fast.machine, { visits: 1, base: 20, perInstruction: 1 });
      for (const nanos of moments) assert.deepEqual(at(fast, nanos), at(plain, nanos));
    });

    it('leaves the pins that it is not wired to unobserved', () => {
      const [bare, wired] = [[], board].map((parts) => breadboard(parts, '', '', options).runFor(1e6));
      const used = wired.board.parts.flatMap(netsOf).filter(isPortPin);
      const others = used.reduce((mask, pin) => mask & ~(1 << pin), -1);
      assert.equal(wired.machine.ports.lowBank.unobserved & others, bare.machine.ports.lowBank.unobserved & others);
    });

    it('has its drawing, and its types and properties in the manual', () => {
      const drawings = join(ROOT, 'extension', 'src', 'webview', 'board', 'drawings');
      assert.ok(kind.drawing === undefined || existsSync(join(drawings, `${kind.drawing}.tsx`)));
      const manual = readdirSync(join(ROOT, 'docs'))
        .filter((page) => page.endsWith('.md'))
        .flatMap((page) => readFileSync(join(ROOT, 'docs', page), 'utf8').split(/^#+ /m));
      const section = manual.find((text) => text.split('\n')[0].includes(`\`${typesOf(kind)[0]}\``)) ?? '';
      const names = [...typesOf(kind), ...Object.keys({ ...kind.properties, ...kind.commands })];
      assert.deepEqual(
        names.filter((name) => !section.includes(`\`${name}\``)),
        [],
      );
    });
  });
}
