import { prisma } from "./prisma.js";

/** A database library whose queries no rule reads, so that the summary can say so. */
interface UnknownDatabase {
  readonly title: string;
  /** Matches the specifier of an import. */
  readonly specifier: RegExp;
  /** Text that the importing file must have too, where other libraries' users import the package. */
  readonly sign?: RegExp;
}

export const UNKNOWN_DATABASES: readonly UnknownDatabase[] = [
  { title: "Prisma 8", specifier: /^@prisma\/orm-/ },
  { title: "Sequelize", specifier: /^(?:sequelize(?:-typescript)?|@sequelize\/core)(?:\/|$)/ },
  { title: "Knex", specifier: /^knex(?:\/|$)/ },
  { title: "MikroORM", specifier: /^@mikro-orm\// },
  { title: "Objection", specifier: /^objection$/ },
  { title: "Bookshelf", specifier: /^bookshelf$/ },
  { title: "Lucid", specifier: /^@adonisjs\/lucid(?:\/|$)/ },
  { title: "the MongoDB driver", specifier: /^mongodb$/, sign: /\b(?:MongoClient|Collection)\b/ },
  {
    title: "Firestore",
    specifier: /^(?:firebase|firebase-admin|@google-cloud)\/firestore(?:\/|$)/,
  },
];

/** Those whose queries have no types until a command has written their client. */
export const GENERATED_DATABASES = [
  { title: "Prisma", library: prisma, command: "prisma generate" },
] as const;
