import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { listen, usePreference } from './connection';
import { Icon } from './controls';
import type { SectionId } from './messages';

const FILLING_MILLIS = 500;

/** A command may ask for a section before there is a chip to show. The wish waits here until the section exists. */
let wanted: SectionId | undefined;
listen('reveal', ({ section }) => (wanted = section));

/** A pane that folds. Its content exists only while it is open. */
export function Section(props: {
  id: SectionId;
  title: string;
  startsOpen?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const [open, setOpen] = usePreference(`${props.id}.open`, props.startsOpen ?? false);
  const title = useRef<HTMLButtonElement>(null);

  function revealIfWanted(): void {
    if (wanted !== props.id) return;
    wanted = undefined;
    setOpen(true);
    title.current!.focus({ preventScroll: true });
    // The sections fill as their answers come, and this one is kept at the top meanwhile.
    const observer = new ResizeObserver(() => {
      const { bottom } = document.querySelector('header')!.getBoundingClientRect();
      // `scrollIntoView` would also shift the workbench around the page.
      if (title.current) window.scrollBy(0, title.current.getBoundingClientRect().top - bottom);
    });
    observer.observe(document.body);
    setTimeout(() => observer.disconnect(), FILLING_MILLIS);
  }

  useEffect(() => {
    revealIfWanted();
    return listen('reveal', revealIfWanted);
  }, []);
  return (
    <section class={props.id} aria-label={props.title}>
      <h2>
        <button ref={title} aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name={open ? 'chevron-down' : 'chevron-right'} />
          {props.title}
        </button>
      </h2>
      {open && props.children}
    </section>
  );
}
