import { hex, type RegisterGroupView, type RegisterView } from '@probe51/adapter';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Field, Icon, handleKeys } from '../controls';
import { useSession } from '../session';

function moveFocus(from: Element, direction: 'previousElementSibling' | 'nextElementSibling'): void {
  (from[direction] as HTMLElement | null)?.focus();
}

function Register({ register: { name, purpose, value, bits, meanings } }: { register: RegisterView }): JSX.Element {
  const { act } = useSession();
  const row = useRef<HTMLDivElement>(null);
  // Flags come and go while the chip runs. A row that never shrinks keeps those below it still enough to click.
  useLayoutEffect(() => {
    row.current!.style.minHeight = `${row.current!.offsetHeight}px`;
  }, [meanings.join()]);
  return (
    <div class="register" ref={row}>
      <span class="name" title={purpose}>
        {name}
      </span>
      <Field
        class="value"
        label={`Value of ${name}`}
        value={hex(value)}
        onEnter={(text) => act('probe51/assign', { expression: name, value: text })}
      />
      <span class="bits" role="group" aria-label={`Bits of ${name}`}>
        {[7, 6, 5, 4, 3, 2, 1, 0].map((bit) => {
          const level = (value >> bit) & 1;
          const { name: bitName, meaning, writable } = bits[bit];
          return (
            <button
              class="bit"
              tabIndex={bit === 7 ? 0 : -1}
              aria-label={bitName ?? `${name}.${bit}`}
              aria-pressed={level === 1}
              aria-disabled={!writable}
              title={`${bitName ?? `${name}.${bit}`} = ${level}${meaning ? `: ${meaning}` : ''}`}
              onClick={() =>
                writable && void act('probe51/assign', { expression: `${name}.${bit}`, value: String(1 - level) })
              }
              onKeyDown={(event) =>
                handleKeys(event, {
                  ArrowLeft: () => moveFocus(event.currentTarget, 'previousElementSibling'),
                  ArrowRight: () => moveFocus(event.currentTarget, 'nextElementSibling'),
                })
              }
            >
              {bitName ?? level}
            </button>
          );
        })}
      </span>
      {meanings.length > 0 && (
        <span class="meanings">
          {meanings.map((meaning) => (
            <span>{meaning}</span>
          ))}
        </span>
      )}
    </div>
  );
}

export function RegisterGroup({ group, onToggle }: { group: RegisterGroupView; onToggle: () => void }): JSX.Element {
  const open = group.registers !== undefined;
  return (
    <>
      <button class="group" aria-expanded={open} onClick={onToggle}>
        <Icon name={open ? 'chevron-down' : 'chevron-right'} />
        {group.name}
        <small>{group.summary}</small>
      </button>
      {group.registers?.map((register) => (
        <Register key={register.name} register={register} />
      ))}
    </>
  );
}
