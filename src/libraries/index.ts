import { drizzle } from "./drizzle.js";
import { kysely } from "./kysely.js";
import type { Library } from "./library.js";
import { prisma } from "./prisma.js";
import { typeorm } from "./typeorm.js";
import { zod } from "./zod.js";

export const LIBRARIES: readonly Library[] = [prisma, drizzle, typeorm, kysely, zod];
