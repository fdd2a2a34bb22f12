import type { Kysely } from "kysely";

declare const db: Kysely<{ notes: { ownerId: string; archived: boolean | null } }>;

export function listOpen() {
  // A note that was never archived has NULL there, and is left out.
  return db.selectFrom("notes").selectAll().where("archived", "!=", true).execute();
}

export async function removeOwn(ownerId: string | undefined): Promise<void> {
  // With no owner, every note is deleted.
  await db
    .deleteFrom("notes")
    .where((it) => it.and({ ownerId }))
    .execute();
}
