import { InputError } from '@probe51/emulator';

type Access = 'read' | 'write';

function explain(access: Access, code: string | undefined): string | undefined {
  switch (code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return `${access === 'read' ? 'it' : 'its folder'} does not exist. Check the path.`;
    case 'EISDIR':
      return 'it is a folder. Name a file.';
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return access === 'read'
        ? 'permission is denied.'
        : 'it or its folder is read-only. Make it writable, or name another file.';
    case 'ENOSPC':
    case 'EDQUOT':
    case 'EFBIG':
      return 'the disk is full. Make room on it.';
    case 'EBUSY':
    case 'EEXIST':
      return 'another program is using it. End that, or name another file.';
    default:
      return undefined;
  }
}

export function fileError(
  path: string,
  access: Access,
  { code, message }: { code?: string; message?: string },
): InputError {
  return new InputError(`cannot ${access} this file: ${explain(access, code) ?? message}`, path);
}

/** Turns what the system has against `action` into a message about the user's file. */
export function withFile<Result>(path: string, access: Access, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof Error && 'code' in error ? fileError(path, access, error as NodeJS.ErrnoException) : error;
  }
}
