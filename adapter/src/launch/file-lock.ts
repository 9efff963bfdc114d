import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const WRITING_MILLIS = 100;
const heldHere = new Set<string>();

export function sleep(millis: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, millis);
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The process that holds the lock; undefined if one that was killed left it behind. */
function holderOf(lock: string): number | undefined {
  if (heldHere.has(lock)) return process.pid;
  const read = (): number => (existsSync(lock) ? Number(readFileSync(lock, 'utf8')) : NaN);
  // An empty lock may be one that another run has only just created.
  if (read() === 0) sleep(WRITING_MILLIS);
  const pid = read();
  return pid !== process.pid && isAlive(pid) ? pid : undefined;
}

function create(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    if (existsSync(lock)) rmSync(lock);
    throw error;
  }
}

/** Returns the function that gives the lock up, or else the process that holds it. */
export function takeLock(lock: string): (() => void) | number {
  while (!create(lock)) {
    const holder = holderOf(lock);
    if (holder !== undefined) return holder;
    rmSync(lock, { force: true });
  }
  heldHere.add(lock);
  return () => {
    heldHere.delete(lock);
    rmSync(lock, { force: true });
  };
}
