/** Small pieces that look and behave like VS Code's own. */
import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { listen, usePreference } from './connection';
import type { SectionId } from './messages';

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

export function IconButton(props: {
  icon: string;
  label: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}): JSX.Element {
  const { icon, label, pressed, disabled, onClick } = props;
  return (
    <button
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

/** A text box that follows `value` until the user types in it. Enter hands over the text, and Escape drops it. */
export function Field(props: {
  label: string;
  value?: string;
  placeholder?: string;
  class?: string;
  onEnter: (text: string) => unknown;
}): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const value = props.value ?? '';
  return (
    <input
      class={props.class}
      aria-label={props.label}
      title={props.label}
      placeholder={props.placeholder}
      spellcheck={false}
      value={draft ?? value}
      onFocus={({ currentTarget }) => {
        setDraft(value);
        currentTarget.select();
      }}
      onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      onBlur={() => setDraft(undefined)}
      onKeyDown={(event) => {
        const text = event.currentTarget.value.trim();
        if (event.key === 'Enter' && text !== '') props.onEnter(text);
        if (event.key === 'Enter' || event.key === 'Escape') setDraft(undefined);
      }}
    />
  );
}

/** A pane that folds. Its content exists only while it is open. */
export function Section(props: {
  id: SectionId;
  title: string;
  startsOpen?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const [open, setOpen] = usePreference(`${props.id}.open`, props.startsOpen ?? false);
  const header = useRef<HTMLButtonElement>(null);
  useEffect(
    () =>
      listen('reveal', ({ section }) => {
        if (section !== props.id) return;
        setOpen(true);
        header.current?.focus();
        requestAnimationFrame(() => header.current?.scrollIntoView());
      }),
    [],
  );
  return (
    <section class={props.id} aria-label={props.title}>
      <h2>
        <button ref={header} aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? 'chevron-down' : 'chevron-right'} />
          {props.title}
        </button>
      </h2>
      {open && props.children}
    </section>
  );
}

/** The width of an element in pixels; 0 until it is known. */
export function useWidth(element: RefObject<Element | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0) setWidth(Math.floor(contentRect.width));
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return width;
}

/** Runs the action for a key, if there is one. Keys with Ctrl, Alt or Meta are left to VS Code. */
export function handleKeys(event: KeyboardEvent, actions: Readonly<Record<string, () => unknown>>): void {
  if (event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  actions[event.key]();
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

/** The list with the item added, or taken out if it was there. */
export function toggled<Item>(list: readonly Item[], item: Item): Item[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
