// Builds the extension, and packs it as probe51.vsix. The folder that it is packed from stays in extension/dist.
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { folder } from './build-extension.mjs';

export { folder };
export const vsix = join(import.meta.dirname, '..', 'probe51.vsix');

await createVSIX({ cwd: folder, packagePath: vsix, dependencies: false, allowMissingRepository: true });
