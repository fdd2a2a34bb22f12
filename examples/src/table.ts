export type Checked = boolean | "indeterminate";

export function headerLabel(allSelected: Checked): string {
  // "indeterminate" is truthy, so a partial selection reads as a full one.
  return allSelected ? "Clear selection" : "Select all";
}

export function showsGrid(options: { grid?: boolean }): boolean {
  // There is no way to turn the grid off.
  return options.grid || true;
}

export function save(isDirty: { current: boolean }, write: () => void): void {
  // The ref is tested, not the flag in it.
  if (isDirty) write();
}
