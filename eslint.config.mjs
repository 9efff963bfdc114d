import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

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
  { files: ['{test,scripts}/**/*.ts'], extends: [tseslint.configs.recommended] },
  forbid(['emulator/**'], node, vscode, dap, workspace('assembler'), workspace('adapter')),
  forbid(['assembler/**'], vscode, dap, workspace('adapter')),
  forbid(['adapter/**'], vscode),
  forbid(['adapter/src/{debugger,firmware,launch}/**'], vscode, dap),
  forbid(['extension/**'], workspace('emulator', { allowTypeImports: true })),
);
