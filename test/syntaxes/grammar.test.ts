import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { INSTRUCTIONS } from '@probe51/emulator';
import { OnigScanner, OnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';
import { assembleFiles } from '../support/assemble';
import { ROOT } from '../support/tools';

const read = (name) => JSON.parse(readFileSync(join(ROOT, 'syntaxes', name), 'utf8'));

describe('the TextMate grammar', () => {
  let grammar;

  before(async () => {
    await loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
    const engine = {
      createOnigScanner: (sources) => new OnigScanner(sources),
      createOnigString: (text) => new OnigString(text),
    };
    const registry = new Registry({
      onigLib: Promise.resolve(engine),
      loadGrammar: async () => read('asm8051.tmLanguage.json'),
    });
    grammar = await registry.loadGrammar('source.asm8051');
  });

  /** The innermost scope of each token's text. */
  function scopesOf(source) {
    const scopes = {};
    let state = INITIAL;
    for (const row of source.split('\n')) {
      const { tokens, ruleStack } = grammar.tokenizeLine(row, state);
      for (const token of tokens) {
        scopes[row.slice(token.startIndex, token.endIndex).trim()] = token.scopes.at(-1).replace('.asm8051', '');
      }
      state = ruleStack;
    }
    return scopes;
  }

  const LABEL = 'entity.name.function.label';
  const NUMBER = 'constant.numeric';
  const CONTROL = 'keyword.control.directive';
  const DIRECTIVE = 'keyword.other.directive';
  const cases = {
    '  ?wait : MOV R7,#0FFh ; it': {
      '?wait': LABEL,
      R7: 'variable.language.register',
      '0FFh': NUMBER,
      '; it': 'comment.line.semicolon',
    },
    'db 1010b,0b11,0xC4,17q,25d,FFh': {
      db: 'storage.type',
      '1010b': NUMBER,
      '0b11': NUMBER,
      '0xC4': NUMBER,
      '17q': NUMBER,
      '25d': NUMBER,
      FFh: 'source',
    },
    'db \'a;b\', "c" // d': {
      "'a;b'": 'string.quoted.single',
      '"c"': 'string.quoted.double',
      '// d': 'comment.line.double-slash',
    },
    "mov a,#'\\' ; it's": { "; it's": 'comment.line.semicolon' },
    "db 'ok\\r',0": { '\\r': 'constant.character.escape', '0': NUMBER },
    '/* one\nmov */ nop': { mov: 'comment.block', nop: 'keyword.other.mnemonic' },
    'led EQU P2.0': { led: 'variable.other.constant', EQU: DIRECTIVE, P2: 'support.variable.sfr' },
    'sjmp movable': { movable: 'source' },
    'jc $+5\nanl a,#NOT 1': { $: 'variable.language.address', NOT: 'keyword.operator.word' },
    '$MOD9351\n$include(my lcd.inc)': { $MOD9351: CONTROL, '(my lcd.inc)': 'string.unquoted.path' },
    'pause MAC\nspin%M: mov r7,%0\nENDMAC': {
      pause: 'entity.name.function.macro',
      'spin%M': LABEL,
      '%0': 'variable.parameter',
      ENDMAC: DIRECTIVE,
    },
    '#define ON 1\n?PR?X SEGMENT CODE\nIF 1': {
      '#define': CONTROL,
      '?PR?X': 'variable.other.constant',
      IF: 'keyword.control.conditional',
    },
    '.equ n, 5\n.byte 1': { '.equ': DIRECTIVE, n: 'variable.other.constant', '.byte': 'storage.type' },
    ".area HOME\n1$: sjmp 2$\n.ascii /a;b/\nmov a,#'x ; y": {
      '.area': DIRECTIVE,
      '1$': LABEL,
      '2$': LABEL,
      '/a;b/': 'string.quoted.other',
      '; y': 'comment.line.semicolon',
    },
  };
  for (const [source, expected] of Object.entries(cases)) {
    it(`colours ${JSON.stringify(source)}`, () => {
      const scopes = scopesOf(source);
      assert.deepEqual(Object.fromEntries(Object.keys(expected).map((text) => [text, scopes[text]])), expected);
    });
  }

  it('knows every mnemonic of the instruction table', () => {
    for (const { mnemonic } of INSTRUCTIONS) assert.match(scopesOf(mnemonic)[mnemonic], /mnemonic$/);
  });
});

describe('the snippets', () => {
  for (const [name, { body }] of Object.entries<{ body: string[] }>(read('asm8051.snippets.json'))) {
    it(`"${name}" assembles as it is inserted`, () => {
      const text = body.join('\n').replace(/\\(\$)|\$\{\d:([^}]*)\}|\$\d/g, '$1$2');
      assert.deepEqual(assembleFiles({ 'main.asm': text }).diagnostics, []);
    });
  }
});
