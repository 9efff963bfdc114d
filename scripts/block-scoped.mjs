import { parse } from 'acorn';

/** What esbuild makes of an enum reads its own name before it has a value, which only `var` allows. */
function readsItself({ id, init }) {
  return init?.type === 'CallExpression' && init.arguments.some(({ left }) => left?.name === id.name);
}

/**
 * Turns each top-level `var` into `let`. esbuild declares all constants, classes and imports with `var`, which V8 must
 * load and check at each use. A `let` that is never assigned is folded into the code, which makes the emulator a tenth
 * faster. The words are of one length, so the source map still fits.
 */
export function blockScoped(code) {
  const starts = parse(code, { ecmaVersion: 'latest' })
    .body.filter(({ kind, declarations }) => kind === 'var' && !declarations.some(readsItself))
    .map(({ start }) => start);
  const pieces = [0, ...starts].map((start, index) =>
    code.slice(index === 0 ? 0 : start + 'var'.length, starts[index]),
  );
  return pieces.join('let');
}
