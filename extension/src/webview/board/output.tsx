/** The launch's messages and the UART's text, so that neither is missed while the Debug Console is out of sight. */
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { runCommand, send } from '../connection';
import { Icon, IconButton, handleKeys, useSize } from '../controls';
import { useSession } from '../session';
import { plainText } from './plain-text';

const sendKeys = (typed: string): void => send({ type: 'keys', typed });

function sendAndClear(input: HTMLInputElement): void {
  sendKeys(input.value);
  input.value = '';
}

export function Output({ hint, children }: { hint?: string; children: ComponentChildren }): JSX.Element {
  const { ended, output } = useSession();
  const { entries, warnings } = output;
  const log = useRef<HTMLDivElement>(null);
  /** Until the user scrolls up. */
  const followsEnd = useRef(true);
  const lastTop = useRef(0);
  useLayoutEffect(() => {
    if (followsEnd.current) log.current!.scrollTop = log.current!.scrollHeight;
  }, [output, hint, useSize(log)]);
  function noteScroll({ scrollTop, scrollHeight, clientHeight }: HTMLElement): void {
    // The event of our own scrolling comes late, when the end may have moved on already.
    if (scrollTop + clientHeight >= scrollHeight - 2) followsEnd.current = true;
    else if (scrollTop < lastTop.current) followsEnd.current = false;
    lastTop.current = scrollTop;
  }
  const showConsole = (): void => runCommand('workbench.debug.action.focusRepl');

  return (
    <section class="output" aria-label="Output">
      <div class="log" ref={log} tabIndex={0} onScroll={({ currentTarget }) => noteScroll(currentTarget)}>
        {hint && <p class="note hint">{hint}</p>}
        {entries.map(({ kind, text }) => (
          <p class={kind}>{kind === 'uart' ? plainText(text) : text}</p>
        ))}
      </div>
      <div class="toolbar">
        <input
          aria-label="Type to the UART"
          placeholder="Type to the UART"
          title="Each key is sent at once. Only what the firmware answers is shown."
          spellcheck={false}
          disabled={ended}
          onInput={({ currentTarget, isComposing }) => isComposing || sendAndClear(currentTarget)}
          onCompositionEnd={({ currentTarget }) => sendAndClear(currentTarget)}
          onPaste={(event) => {
            // The box itself would drop the ends of lines.
            event.preventDefault();
            sendKeys(event.clipboardData?.getData('text/plain') ?? '');
          }}
          onKeyDown={(event) =>
            event.isComposing || handleKeys(event, { Enter: () => sendKeys('\r'), Backspace: () => sendKeys('\b') })
          }
        />
        {warnings > 0 && (
          <button class="choice warnings" title="Show the warnings in the Debug Console" onClick={showConsole}>
            <Icon name="warning" />
            {warnings}
          </button>
        )}
        <IconButton
          icon="terminal"
          label="Serial Terminal"
          disabled={ended}
          onClick={() => runCommand('probe51.showTerminal')}
        />
        <IconButton icon="debug-console" label="Debug Console" onClick={showConsole} />
        {children}
      </div>
    </section>
  );
}
