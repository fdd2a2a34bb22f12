export interface MenuItem {
  label: string;
  /** Defaults to true. */
  visible?: boolean;
}

export function listed(items: MenuItem[]): MenuItem[] {
  return items.filter(({ visible = true }) => visible);
}

export function hasAnyItem(items: MenuItem[]): boolean {
  // An item that says nothing is listed above, and counts as hidden here.
  return items.some((item) => item.visible);
}

export function teamQuery(team: { id: string } | null): { enabled: boolean } {
  // With no team, the query still runs.
  return { enabled: team !== undefined };
}
