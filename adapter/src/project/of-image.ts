import { dirname } from 'node:path';
import { hasPath, stemOf } from '../files/paths';
import { deviceAndClockIn, describedBy, projectFilesIn, targetsOf } from './described';
import { projectOfSources, type Project } from './project';
import type { Surroundings } from './surroundings';

/** The project whose build makes an image. Failing that, one beside it or just above, which is for the same board. */
export async function projectOfImage(
  image: string,
  around: Surroundings,
): Promise<{ project?: Project; isOwn: boolean }> {
  let stated: Partial<Project> | undefined;
  for (const [level, folder] of around.foldersUpFrom(dirname(image)).entries()) {
    for (const path of projectFilesIn(folder, around)) {
      const targets = await targetsOf(path, around);
      const [described] = await describedBy(
        targets.filter(({ outputs }) => hasPath(outputs, image)),
        around,
      );
      if (described) return { project: described.project, isOwn: true };
      const isNamed = level <= 2 && (await around.text(path)).toLowerCase().includes(stemOf(image).toLowerCase());
      if (level === 0 || isNamed) stated ??= await deviceAndClockIn(path, around);
    }
  }
  return { project: stated && { ...projectOfSources([image]), ...stated }, isOwn: false };
}
