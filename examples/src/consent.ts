export interface Member {
  name: string;
  /** `null` until the member has answered. */
  wantsNewsletter: boolean | null;
  isAdmin?: boolean;
}

export function statusOf(member: Member): string {
  // A member who has not answered is shown as having declined.
  return !member.wantsNewsletter ? "declined" : "subscribed";
}

export function needsReminder(member: Member): boolean {
  return member.wantsNewsletter == null;
}

export function canEdit(member: Member | null): boolean {
  // Not reported: an optional flag, and a `null` that only comes from the guard.
  const isAdmin = member && member.isAdmin;
  return isAdmin ? true : false;
}
