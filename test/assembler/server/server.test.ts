import assert from 'node:assert/strict';
import { sweep } from '../../support/sweep';
import { seeded } from '../helpers';
import { randomSource } from '../random-source';
import { Editor } from './editor';

const range = (line, character, endLine, endCharacter) => ({
  start: { line, character },
  end: { line: endLine, character: endCharacter },
});
const EVERYTHING = range(0, 0, 999, 0);

describe('the language server', () => {
  let editor: Editor;
  before(() => (editor = new Editor()).start());
  after(async () => assert.equal(await editor.stop(), 0));

  const messages = async (name) => (await editor.diagnostics(name)).map(({ message }) => message).join('\n');

  describe('diagnostics', () => {
    it('follow unsaved edits, and come with fixes', async () => {
      await editor.project({ 'a.asm': 'nop' });
      assert.deepEqual(await editor.diagnostics('a.asm'), []);
      await editor.type('a.asm', 'nop\r\n mov a,#FFh');
      const [diagnostic] = await editor.diagnostics('a.asm');
      assert.deepEqual([diagnostic.range, diagnostic.severity], [range(1, 8, 1, 11), 1]);
      const [fix] = await editor.request('codeAction', 'a.asm', {
        range: diagnostic.range,
        context: { diagnostics: [] },
      });
      assert.deepEqual(editor.applied(fix.edit), { 'a.asm': 'nop\r\n mov a,#0FFh' });
    });

    it("know a vendor's names, from its chip file", async () => {
      await editor.project({ 'a.asm': '$MODN76E003\nmov P0M1,#0\nclr ADCF' });
      assert.deepEqual(await editor.diagnostics('a.asm'), []);
      const hover = await editor.request('hover', 'a.asm', { position: { line: 1, character: 5 } });
      assert.match(hover.contents.value, /P0M1.*0B1h.*\s+Not emulated: port modes\s*$/);
    });

    it('judge an include within the file that includes it, open or not', async () => {
      await editor.project({
        'lib/deep/lcd.inc': 'setb LCD_E\nsetb LCD_RW',
        'lib/all.inc': '$include(deep/LCD.INC)',
        'src/main.asm': 'LCD_E bit P1.0\n$include(../lib/all.inc)',
      });
      assert.match(await messages('lib/deep/lcd.inc'), /^LCD_RW is not defined[^\n]*$/);
      await editor.open('src/main.asm');
      assert.equal(await messages('src/main.asm'), '');
      await editor.type('src/main.asm', 'LCD_E bit P1.0\nLCD_RW bit P1.1\n$include(../lib/all.inc)');
      assert.equal(await messages('lib/deep/lcd.inc'), '');
    });

    it('reach includes that are not open, and go when those are mended on disk', async () => {
      await editor.project({ 'a.asm': '$include(b.inc)', 'b.inc': 'clr r0' });
      assert.match(await messages('b.inc'), /no CLR r0/);
      await editor.write('b.inc', 'clr a');
      assert.equal(await messages('b.inc'), '');
    });

    it("spare the names that Keil's start-up file takes from its library", async () => {
      await editor.project({ 'STARTUP.A51': 'EXTRN CODE (?C_START)\nLJMP ?C_START\nmov a,#300' });
      assert.deepEqual(
        (await editor.diagnostics('STARTUP.A51')).map(({ range }) => range.start.line),
        [2],
      );
    });

    it('only warn of names that the rest of a program may have', async () => {
      await editor.project({ 'alone.inc': 'setb LED', 'module.a51': 'extrn code(from_c)\ncall from_c' });
      await editor.open('module.a51');
      for (const name of ['alone.inc', 'module.a51']) {
        assert.deepEqual(
          (await editor.diagnostics(name)).map(({ severity }) => severity),
          [2],
        );
      }
    });

    it("leave other processors' sources alone", async () => {
      const sources = [
        'mov ax, 4c00h\nint 21h',
        'START LDAA #$10\n STAA $F000',
        'MVI A,38h\nLXI H,0',
        'ldi r16,1\nrjmp x',
        'writeln(1);\n'.repeat(12),
      ];
      await editor.project({ 'a.asm': '' });
      for (const source of sources) {
        await editor.type('a.asm', source);
        assert.equal(await messages('a.asm'), '', source);
        assert.equal(await editor.request('probe51/status', 'a.asm'), null);
      }
      await editor.type('a.asm', 'mov a,#1\ncmp a,#2\nje x');
      assert.match(await messages('a.asm'), /cmp is not an instruction/);
    });

    it('work in an untitled document', async () => {
      await editor.open('untitled:Untitled-1', 'clr r0');
      assert.match(await messages('untitled:Untitled-1'), /no CLR r0/);
    });

    it('follow the chip and dialect settings', async () => {
      await editor.project({ 'a.asm': 'x: inc T2CON\njmp x' });
      assert.equal(await messages('a.asm'), '');
      assert.equal((await editor.request('probe51/status', 'a.asm')).chip, '8052');
      await editor.configure({ chip: 'p89lpc9321', dialect: 'as31' });
      assert.match(await messages('a.asm'), /P89LPC9321 has no T2CON.*\n.*no generic JMP/);
    });
  });

  describe('hover', () => {
    const source =
      '; Waits a while.\n;-----\nwait: add a,#30h ; uses A\nmov TMOD,#21h\nanl TCON,#0EFh\ncall wait\nsetb TR0\nmov a,P1M1';
    const cases: [string, RegExp][] = [
      [
        'a|dd',
        /ADD A,#data[^]*Adds[^]*CY, AC, OV, P[^]*2 bytes, 1 machine cycle \(2 clocks on the P89LPC9321\).*24 30/,
      ],
      ['c|all', /ACALL addr11/],
      ['#3|0h', /48 = 30h = 00110000b = `'0'`/],
      ['call w|ait', /CODE 0000h[^]*Waits a while\. {2}\nuses A/],
      ['P1|M1', /Port 1 mode 1[^]*SFR 91h. Reset value 0D3h/],
      ['TC|ON', /\| 4 \| TR0 \| \w/],
      ['#2|1h', /TMOD\*\* = 21h[^]*\| 5-4 \| T1M1 T1M0 \| 10 \|[^]*\| 1-0 \| T0M1 T0M0 \| 01 \|/],
      ['#2|1h', /T1GATE \| 0 \| Timer 1 runs whatever[^]*T1C_T \| 0 \| Timer 1 counts machine cycles \|/],
      ['#0|EFh', /Clears[^]*--- \|\n\| 4 \| TR0 \| 0 \|[^\n]*$/],
      ['T|R0', /TCON\.4/],
    ];
    before(() => editor.project({ 'a.asm': source }));
    for (const [marked, expected] of cases) {
      it(`explains ${marked}`, async () =>
        assert.match((await editor.requestAt('hover', 'a.asm', marked)).contents.value, expected));
    }
    it('says nothing in a comment', async () =>
      assert.equal(await editor.requestAt('hover', 'a.asm', 'uses |A'), null));
  });

  describe('completion', () => {
    const HEAD = 'count data 30h\nled bit P1.0\nSIZE equ 300\nptr equ r0\nbeep macro\nendm\nmain: nop\n';
    const cases: [string, string, string][] = [
      [' mo', 'mov movx beep db delay loop', 'main a'],
      ['next: lo', 'loop', 'delay program'],
      [' acall del', 'main', 'delay loop'],
      [' clr ', 'a c led TR0 P1', 'r0 count main ptr TMOD #'],
      [' MOVX A,', '@DPTR @R0', 'R0 count # @R2'],
      [' mov r1,', 'a # count TMOD', 'r2 @r0 led main'],
      [' inc ', 'r7 ptr dptr', 'c SIZE'],
      [' djnz r7,', 'main', 'count led a SIZE'],
      [' mov a,#', 'SIZE main high', 'r0 ptr'],
      [' movc a,@', '@a+dptr @a+pc', '@r0'],
      [' setb TCON.', '0 7', 'led'],
      ['limit ', 'EQU BIT', 'MOV'],
      [' nop ; mo', '', 'mov'],
      [" db 'mo", '', 'mov main'],
    ];
    before(() => editor.project({ 'a.asm': '' }));
    for (const [typed, offered, withheld] of cases) {
      it(`after "${typed}"`, async () => {
        await editor.type('a.asm', HEAD + typed);
        const items = await editor.request('completion', 'a.asm', { position: { line: 7, character: typed.length } });
        const among = (words) => words.split(' ').filter((word) => items.some(({ label }) => label === word));
        assert.deepEqual([among(offered).join(' '), among(withheld)], [offered, []]);
      });
    }
  });

  describe('navigation', () => {
    const files = {
      'a.asm': '$include(delay.inc)\ncall DELAY ; delay\ngo delay\nif 0\ncall delay\nendif\nsetb TR0',
      'delay.inc': 'go macro to\nlocal x\nx: sjmp to\nendm\ndelay: ret\nunused macro delay\ndb delay\nendm',
      'b.asm': 'x: call delay\n$include(delay.inc)',
      'unrelated.asm': 'delay: ret',
    };
    before(() => editor.project(files));

    it('finds definitions and included files', async () => {
      const uri = editor.uri('delay.inc');
      assert.deepEqual(await editor.requestAt('definition', 'a.asm', 'DE|LAY'), { uri, range: range(4, 0, 4, 5) });
      assert.deepEqual(await editor.requestAt('definition', 'a.asm', 'g|o '), { uri, range: range(0, 0, 0, 2) });
      assert.equal((await editor.requestAt('definition', 'a.asm', 'delay|.inc')).uri, uri);
    });

    it('finds references', async () => {
      const found = await editor.requestAt('references', 'a.asm', 'DE|LAY', { context: { includeDeclaration: false } });
      const places = found.map(({ uri, range }) => `${uri.split('/').at(-1)}:${range.start.line}`);
      assert.deepEqual(places.sort(), ['a.asm:1', 'a.asm:2', 'a.asm:4', 'b.asm:0']);
    });

    it('renames in every program that has the symbol, and nothing else', async () => {
      assert.deepEqual(editor.applied(await editor.requestAt('rename', 'a.asm', 'DE|LAY', { newName: 'wait' })), {
        'a.asm': '$include(delay.inc)\ncall wait ; delay\ngo wait\nif 0\ncall wait\nendif\nsetb TR0',
        'delay.inc': files['delay.inc'].replace('delay:', 'wait:'),
        'b.asm': 'x: call wait\n$include(delay.inc)',
      });
    });

    it('refuses a rename that would break the program', async () => {
      for (const newName of ['1st', 'mov', 'R0', 'go', 'TMOD', 'x']) {
        await assert.rejects(editor.requestAt('rename', 'a.asm', 'DE|LAY', { newName }), new RegExp(`${newName} `));
      }
      await assert.rejects(editor.requestAt('prepareRename', 'a.asm', 'T|R0'), /belongs to the chip/);
    });

    it('may take the name of a parameter of a macro that does not use the symbol', async () => {
      const edit = await editor.requestAt('rename', 'a.asm', 'DE|LAY', { newName: 'to' });
      assert.equal(editor.applied(edit)['b.asm'], 'x: call to\n$include(delay.inc)');
    });

    it("renames a macro's parameter within the macro", async () => {
      await editor.open('delay.inc');
      const edit = await editor.requestAt('rename', 'delay.inc', 'db d|elay', { newName: 'n' });
      assert.deepEqual(editor.applied(edit), { 'delay.inc': files['delay.inc'].replace('delay\ndb delay', 'n\ndb n') });
    });

    const changingRenames = [
      ['a parameter captures it', 's|tep equ 2\nload macro n\nmov a,#n\nadd a,#step\nendm\nload 7', 'n'],
      ['an IFDEF tests the new name', '|v equ 3\nifdef FAST\nnop\nendif\nmov a,#v', 'FAST'],
      ['a skipped branch has the new name', '|v equ 3\nif 0\nw equ 4\nendif', 'w'],
      ['a macro puts the new name together', '|v equ 3\nm macro n\nifdef F&n\nnop\nendif\nendm\nm 1', 'F1'],
      ['a string is made of the name', "|v equ 3\nm macro n\ndb '&n',n\nendm\nm v", 'w'],
      ['a parameter would capture another name', 'k equ 2\nm macro |n\ndb n,k\nendm\nm 1', 'k'],
    ];
    for (const [why, source, newName] of changingRenames) {
      it(`refuses a rename when ${why}`, async () => {
        await editor.project({ 'a.asm': source.replace('|', '') });
        await assert.rejects(editor.requestAt('rename', 'a.asm', source, { newName }), new RegExp(`${newName} i`));
      });
    }

    it('renames twice in one line', async () => {
      await editor.project({ 'a.asm': 'n equ 1\ndb n,n' });
      const edit = await editor.requestAt('rename', 'a.asm', '|n equ', { newName: 'count' });
      assert.deepEqual(editor.applied(edit), { 'a.asm': 'count equ 1\ndb count,count' });
    });

    it('renames a LIT name, and a name within its text', async () => {
      await editor.project({ 'a.asm': "n equ 1\npin LIT 'P1.n'\nsetb PIN\nif 0\nclr Pin\nendif" });
      const renamed = async (marked, newName) =>
        editor.applied(await editor.requestAt('rename', 'a.asm', marked, { newName }))['a.asm'];
      assert.equal(await renamed('|n equ', 'k'), "k equ 1\npin LIT 'P1.k'\nsetb PIN\nif 0\nclr Pin\nendif");
      assert.equal(await renamed('|pin', 'led'), "n equ 1\nled LIT 'P1.n'\nsetb led\nif 0\nclr led\nendif");
    });

    it('leaves alone a name that the settings define', async () => {
      await editor.project({ 'a.asm': 'db X,Y' });
      await editor.configure({ defines: { X: 1, Y: 2 } });
      await assert.rejects(editor.requestAt('rename', 'a.asm', '|X', { newName: 'Z' }), /or the build/);
      const context = { includeDeclaration: true };
      assert.equal((await editor.requestAt('references', 'a.asm', '|X', { context })).length, 1);
    });

    it('never answers from a file that has changed unnoticed', async () => {
      await editor.project({ 'a.asm': '$include(pins.xyz)\ndb one', 'pins.xyz': 'one equ 1\ntwo equ 2' });
      assert.equal(await messages('a.asm'), '');
      editor.writeUnnoticed('pins.xyz', 'two equ 2\none equ 1');
      assert.equal((await editor.requestAt('definition', 'a.asm', 'o|ne')).range.start.line, 1);
      editor.writeUnnoticed('b.asm', '$include(pins.xyz)\ndw one');
      assert.deepEqual(editor.applied(await editor.requestAt('rename', 'a.asm', 'o|ne', { newName: 'first' })), {
        'a.asm': '$include(pins.xyz)\ndb first',
        'pins.xyz': 'two equ 2\nfirst equ 1',
        'b.asm': '$include(pins.xyz)\ndw first',
      });
      await editor.requestAt('hover', 'a.asm', 'o|ne');
      editor.writeUnnoticed('pins.xyz', '');
      assert.equal(await editor.requestAt('definition', 'a.asm', 'o|ne'), null);
      assert.match(await messages('a.asm'), /one is not defined/);
    });

    it('renames through an include of any ending', async () => {
      await editor.project({ 'c.inc': 'n equ 1', 'b.def': '$include(c.inc)', 'a.asm': '$include(B.DEF)\ndb n' });
      const edit = await editor.requestAt('rename', 'c.inc', '|n', { newName: 'k' });
      assert.equal(editor.applied(edit)['a.asm'], '$include(B.DEF)\ndb k');
    });

    it('renames across modules', async () => {
      await editor.project({ 'uart.asm': 'public send\norg 9\nsend: ret', 'main.asm': 'extrn code(send)\ncall send' });
      assert.deepEqual(editor.applied(await editor.requestAt('rename', 'uart.asm', 's|end:', { newName: 'put' })), {
        'uart.asm': 'public put\norg 9\nput: ret',
        'main.asm': 'extrn code(put)\ncall put',
      });
    });
  });

  describe('structure and cycles', () => {
    const source =
      '; one\n; two\nN equ 2\ntwice macro\nmul ab\nmul ab\nendm\nmain: inc P1\ntwice\ntwice\nif N\nnop\nendif\nstop: sjmp stop';
    before(() => editor.project({ 'a.asm': source }));

    it('outlines', async () => {
      const symbols = await editor.request('documentSymbol', 'a.asm');
      const spans = symbols.map(({ name, range }) => `${name} ${range.start.line}-${range.end.line}`);
      assert.deepEqual(spans, ['N 2-2', 'twice 3-6', 'main 7-12', 'stop 13-13']);
    });

    it('folds', async () => {
      const ranges = await editor.request('foldingRange', 'a.asm');
      assert.deepEqual(ranges.map(({ startLine, endLine }) => `${startLine}-${endLine}`).sort(), [
        '0-1',
        '10-11',
        '3-5',
        '7-12',
      ]);
    });

    it('colours names by what they are', async () => {
      const { data } = await editor.request('semanticTokens/full', 'a.asm');
      const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
      const types = data.filter((_, index) => index % 5 === 3).map((type) => tokenTypes[type]);
      assert.equal(types.join(' '), 'variable macro function variable macro macro variable function function');
      assert.deepEqual(data.slice(15, 20), [0, 10, 2, tokenTypes.indexOf('variable'), 4]);
    });

    it('totals a selection, with the macros that it calls', async () => {
      const total = await editor.request('probe51/cycles', 'a.asm', { ranges: [range(7, 0, 9, 0)] });
      assert.deepEqual(total, { instructions: 3, bytes: 4, cycles: 9, clocks: 18 });
    });

    it('hints cycles only when asked to', async () => {
      assert.deepEqual(await editor.request('inlayHint', 'a.asm', { range: EVERYTHING }), []);
      await editor.configure({ inlayHints: { cycles: true } });
      const hints = await editor.request('inlayHint', 'a.asm', { range: EVERYTHING });
      assert.equal(
        hints.map(({ position, label }) => `${position.line}:${label}`).join(),
        '4:4 cycles,5:4 cycles,7:1 cycle,8:8 cycles,9:8 cycles,11:1 cycle,13:2 cycles',
      );
    });
  });

  it('answers every request on random text', async () => {
    const random = seeded(53);
    await editor.project({ 'a.asm': '' });
    for (let round = 0; round < sweep(100); round++) {
      const source = randomSource(random);
      await editor.type('a.asm', source);
      const position = { line: random(source.split('\n').length + 1), character: random(14) };
      const params = { position, range: EVERYTHING, context: { includeDeclaration: true, diagnostics: [] } };
      const methods =
        'hover completion definition references documentSymbol foldingRange semanticTokens/full codeAction';
      await assert.doesNotReject(
        Promise.all(methods.split(' ').map((method) => editor.request(method, 'a.asm', params))),
        source,
      );
    }
  });
});
