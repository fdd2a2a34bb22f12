import { describe, expect, test } from "vitest";
import { formatCount } from "../../../src/cli/inputs/summary.js";
import { ENGINES } from "../../support/lint.js";
import { simpleProject } from "../../support/project.js";

test.each([
  [0, "0 files"],
  [1, "1 file"],
  [999, "999 files"],
  [1000, "1,000 files"],
  [123_456, "123,456 files"],
  [1_234_567, "1,234,567 files"],
])("a count of %i reads %s", (count, text) => {
  expect(formatCount(count, "file")).toBe(text);
});

describe.each(ENGINES)("on the %s engine, the summary", (engine) => {
  // The file that sets the database up is not the one that is linted.
  const summarize = (files) =>
    simpleProject({ "a.ts": "", ...files }).cli("--engine", engine, "a.ts").stderr;
  const construct = (from) => `import { PrismaClient } from "${from}";\nnew PrismaClient();`;

  test("says which Prisma clients are not generated", () => {
    const notes = summarize({
      "node_modules/@prisma/client/index.d.ts": 'export * from ".prisma/client/default";',
      "in-package.ts": 'import type { User } from "@prisma/client";',
      "in-folder.ts": construct("./generated/client"),
      "barrel.ts": 'export * from "./elsewhere/client";',
      "through-barrel.ts": construct("./barrel"),
      "made.ts": "export class PrismaClient {}",
      "uses-made.ts": `${construct("./made")}\nimport { other } from "./absent";`,
      "alias.ts": "export type PrismaClient = object;",
      "uses-alias.ts": 'import { type PrismaClient } from "./alias"; // new PrismaClient()',
    });
    expect(notes).toContain(
      "The database rules are off for the Prisma client from ./barrel, ./generated/client, " +
        "@prisma/client, since it is not generated. Run `prisma generate`.",
    );
  });

  test("names each database that the rules do not know, and no other", () => {
    const list = (files) =>
      Array.from(summarize(files).matchAll(/queries of (.*) go unchecked/g), ([, it]) => it);
    expect(
      list({
        "db.ts": `import postgres from "@prisma/orm-postgres/runtime";
          import { Op } from "sequelize";
          import { MongoClient } from "mongodb";`,
        "other.ts": 'import knex from "knex";\nimport { Op } from "sequelize";',
      }),
    ).toEqual(["Prisma 8", "Sequelize", "Knex", "the MongoDB driver"]);
    expect(
      list({
        "db.ts": `// import knex from "knex";
          import { ObjectId } from "mongodb";
          import mongoose from "mongoose";
          import { createClient } from "@supabase/supabase-js";`,
      }),
    ).toEqual([]);
  });
});
