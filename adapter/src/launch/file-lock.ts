import { readFileSync, rmSync, writeFileSync } from 'node:fs';

const heldHere = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The process that holds the lock; undefined if there is none, or if one that was killed left it behind. */
export function lockHolder(lock: string): number | undefined {
  if (heldHere.has(lock)) return process.pid;
  try {
    const pid = Number(readFileSync(lock, 'utf8'));
    return pid !== process.pid && isAlive(pid) ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** Takes a lock that has no holder. Returns the function that gives it up. */
export function takeLock(lock: string): () => void {
  rmSync(lock, { force: true });
  writeFileSync(lock, String(process.pid), { flag: 'wx' });
  heldHere.add(lock);
  return () => {
    heldHere.delete(lock);
    rmSync(lock, { force: true });
  };
}
