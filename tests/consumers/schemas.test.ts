import { expect, inject, test, vi } from "vitest";
import { parseMarks } from "../support/marks.js";
import { tsconfig } from "../support/project.js";
import { consumer, succeed } from "./consumer.js";
import { TYPESCRIPT } from "./versions.js";

// Each line of `uses.ts` with a `←` must get one report from that rule.
const FILES = {
  "tsconfig.json": tsconfig({ skipLibCheck: true, noEmit: true }, { include: ["src"] }),
  "schema.prisma": `generator client {
  provider   = "prisma-client-js"
  engineType = "client"
}
datasource db {
  provider = "sqlite"
  url      = "file:./none.db"
}
model Account {
  id     Int      @id
  /// @nullAs false
  banned Boolean?
  paid   Boolean?
}
`,
  "src/schemas.ts": `import { boolean, pgTable } from "drizzle-orm/pg-core";
import { z } from "zod";

export const users = pgTable("users", {
  /** @nullAs false */
  banned: boolean("banned"),
  autoSave: boolean("auto_save").default(true),
  verified: boolean("verified"),
});
export const Form = z.object({
  /** @nullAs true */
  notify: z.boolean().nullable(),
  /** @nullAs false */
  draft: z.boolean().nullish(),
});
`,
  "src/uses.ts": `import type { Account } from "@prisma/client";
import { drizzle } from "drizzle-orm/pg-proxy";
import type { z } from "zod";
import type { Item } from "client";
import { type Form, users } from "./schemas";

declare const db: ReturnType<typeof drizzle>, form: z.infer<typeof Form>, account: Account, item: Item;
const [user] = await db.select().from(users);
export const reads = [
  !user.banned,
  !user.autoSave, // ← no-conflicting-default
  !user.verified, // ← no-truthiness
  !form.notify, // ← no-conflicting-default
  !form.draft,
  form.draft ?? true, // ← no-conflicting-default
  !account.paid, // ← no-truthiness
  !item.IsFolder,
  !account.banned,
];
`,
};

const project = consumer(
  [
    inject("tarball"),
    TYPESCRIPT,
    "drizzle-orm@0.45.4",
    "zod@4.6.7",
    "prisma@6.19.3",
    "@prisma/client@6.19.3",
  ],
  FILES,
);

test("tags and defaults on Drizzle columns, zod fields and Prisma models, and the setting on a package", () => {
  project.write({
    "node_modules/client/index.d.ts": "export interface Item { IsFolder?: boolean | null }",
  });
  // Generating types needs no engine, but Prisma would download one unless it is given a path.
  vi.stubEnv("PRISMA_SCHEMA_ENGINE_BINARY", process.execPath);
  vi.stubEnv("PRISMA_QUERY_ENGINE_LIBRARY", process.execPath);
  vi.stubEnv("CHECKPOINT_DISABLE", "1");
  succeed(project.bin("prisma", "generate"));
  succeed(project.bin("tsc"));
  const expected = parseMarks(FILES).map(({ line, rule }) => `${line} tristate/${rule}`);
  const settings = JSON.stringify({ nullAs: [{ from: "client", value: false }] });
  for (const engine of ["native", "program"]) {
    const { stdout } = project.bin(
      "eslint-plugin-tristate",
      "--engine",
      engine,
      "--format=json",
      "--settings",
      settings,
    );
    const messages = JSON.parse(stdout).flatMap((it) => it.messages);
    expect(messages.map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual(expected);
    expect(messages[1].message).toContain("Declared at src/schemas.ts:8.");
  }
});
