/** Finds what SDCC left beside an image. The readers are loaded only once there is something to read. */
import { basename, dirname, extname } from 'node:path';
import { findFrom } from '../../files/folders';
import type { SourceFinder } from '../source-finder';
import type { DebugInfo } from '../symbols';

/**
 * `stale` if there is debug information, but of another build. Nothing tells whether dumps of i-code are, so they are
 * read only for an image that `isJustBuilt`.
 */
export async function readSdccOutputs(
  imagePath: string,
  code: Uint8Array,
  finder: SourceFinder,
  isJustBuilt = false,
): Promise<DebugInfo | 'stale' | undefined> {
  const [folder, stem] = [dirname(imagePath), basename(imagePath, extname(imagePath))];
  const [cdbPath, linkFile, mapPath, ownListing] = ['cdb', 'lk', 'map', 'rst'].map((extension) =>
    findFrom(folder, `${stem}.${extension}`),
  );
  if (!cdbPath && !linkFile && !ownListing) return undefined;
  const { readOutputs } = await import('./outputs');
  return readOutputs({ imagePath, cdbPath, linkFile, mapPath, ownListing }, code, finder, isJustBuilt);
}
