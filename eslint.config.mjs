import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import stateInSnapshots from './test/emulator/snapshots/lint-rule.mjs';

const node = { group: ['node:*'], message: 'The emulator knows nothing of Node.' };
const vscode = { regex: '^vscode$', message: 'Only the extension may use the VS Code API.' };
const dap = { group: ['@vscode/debug*', '**/dap/*'], message: 'Only adapter/src/dap speaks the protocol.' };
const workspace = (name, extra) => ({
  group: [`@probe51/${name}`, `@probe51/${name}/*`, `**/${name}/src/**`],
  message: 'Imports run extension -> adapter -> assembler -> emulator.',
  ...extra,
});
const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

/**
 * The sub-folders of each folder, lowest first. None may import from one that comes after it, not even a type. The
 * files that lie beside them need no place here: test/import-cycles.test.ts keeps them from closing a circle.
 */
const FLOORS = {
  'emulator/src': 'support isa description core cpu pins translator machine peripherals chips board disassembler',
  'emulator/src/peripherals': 'system flash timers serial analog ccu pca atmel stc stc15',
  'emulator/src/peripherals/serial': 'uart spi i2c',
  'emulator/src/board': 'bus terminal shared parts',

  'assembler/src': 'source chips core directives passes server',

  'adapter/src': 'files project firmware runtime checks launch suggestion debugger dap cli library',
  'adapter/src/project': 'readers',
  'adapter/src/project/readers': 'makefile',
  'adapter/src/firmware': 'sdcc keil keil-c changes source-types',
  'adapter/src/firmware/sdcc': 'i-code lines',
  'adapter/src/firmware/keil-c': 'syntax library rewrites timing assembly',
  'adapter/src/launch': 'board',
  'adapter/src/suggestion': 'detectors',
  'adapter/src/suggestion/detectors': 'digits',
  'adapter/src/debugger': 'values expressions scopes run breakpoints reverse measurements waveform',
  'adapter/src/debugger/values': 'locals',
  'adapter/src/debugger/values/locals': 'tracking',
  'adapter/src/dap': 'protocol trace breakpoints inspection panel',
  'adapter/src/cli': 'run',

  'extension/src': 'debugging language webview terminal panel measurements',
  'extension/src/webview': 'styles board board-editor memory pins registers logic values',
  'extension/src/webview/board': 'drawings',
  'extension/src/webview/board/drawings': 'shared',
};

/** The rules for `folder` and all within it. `above` has the folders that are out of bounds: one, two... levels up. */
function floorRules(folder, above = []) {
  const upwards = above.flatMap((names, level) => names.map((name) => `([.][.]\\x2f){${level + 1}}${name}`));
  const regex = `^(${upwards.join('|')})(\\x2f|$)`;
  const message = 'This imports from a higher floor: see FLOORS in eslint.config.mjs.';
  const rules = {
    'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
    'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${regex}/]`, message }],
  };
  const floors = FLOORS[folder]?.split(' ') ?? [];
  return [
    { files: [`${folder}/*.{ts,tsx}`], rules },
    ...floors.flatMap((name, index) => floorRules(`${folder}/${name}`, [floors.slice(index + 1), ...above])),
  ];
}

/** `floorRules` replaces it in every folder that is listed. */
const unlistedFolder = { selector: 'Program', message: 'Give this folder its place in FLOORS in eslint.config.mjs.' };

export default tseslint.config(
  { ignores: ['**/dist/', 'test-output/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['*/src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['emulator/src/{peripherals,board}/**'],
    // A waveform file watches a run, and is no part of the machine.
    ignores: ['emulator/src/board/vcd.ts'],
    plugins: { probe51: { rules: { 'state-in-snapshots': stateInSnapshots } } },
    rules: { 'probe51/state-in-snapshots': 'error' },
  },
  { files: ['{test,scripts}/**/*.ts'], extends: [tseslint.configs.recommended] },
  forbid(['emulator/**'], node, vscode, dap, workspace('assembler'), workspace('adapter')),
  forbid(['assembler/**'], vscode, dap, workspace('adapter')),
  forbid(['adapter/**'], vscode),
  forbid(['adapter/src/{checks,debugger,firmware,launch,runtime}/**'], vscode, dap),
  forbid(['extension/**'], workspace('emulator', { allowTypeImports: true })),
  { files: ['*/src/**/*.{ts,tsx}'], rules: { 'no-restricted-syntax': ['error', unlistedFolder] } },
  ['emulator', 'assembler', 'adapter', 'extension'].flatMap((name) => floorRules(`${name}/src`)),
  {
    files: ['extension/src/**/*.ts'],
    ignores: ['extension/src/debugging/sessions.ts'],
    rules: {
      '@typescript-eslint/no-restricted-types': [
        'error',
        { types: { 'vscode.DebugSession': 'Use Probe51Session, whose requests are typed.' } },
      ],
    },
  },
);
