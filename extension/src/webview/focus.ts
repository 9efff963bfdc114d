import { listen } from './connection';

/** A webview forgets its focused element when the workbench takes the focus. This puts it back on return. */
export function restoreFocusOnReturn(): void {
  let last: HTMLElement | undefined;
  document.addEventListener('focusin', ({ target }) => (last = target as HTMLElement));
  document.addEventListener('pointerdown', () => (last = undefined), true);
  listen('focus', () => window.focus());
  window.addEventListener('focus', () =>
    // A click that brings the focus back chooses its own element.
    setTimeout(() => document.activeElement === document.body && last?.focus({ preventScroll: true })),
  );
}
