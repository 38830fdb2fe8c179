const SUFFIX = ".orig";

export const backupName = (file: string): string => file + SUFFIX;

/** Bug: strips the suffix as often as it occurs, so the backup of a backup is restored over the first file. */
export function restoredName(backup: string): string {
  let file = backup;
  while (file.length > SUFFIX.length && file.endsWith(SUFFIX)) file = file.slice(0, -SUFFIX.length);
  return file;
}
