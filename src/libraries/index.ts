import { browser } from "./browser.js";
import { classTransformer } from "./class-transformer.js";
import { drizzle } from "./drizzle.js";
import { kysely } from "./kysely.js";
import { language } from "./language.js";
import type { Library } from "./library.js";
import { mongoose } from "./mongoose.js";
import { next } from "./next.js";
import { nuxt } from "./nuxt.js";
import { pinia } from "./pinia.js";
import { prisma } from "./prisma.js";
import { reactRouter } from "./react-router.js";
import { react } from "./react.js";
import type { TextStore } from "./rows.js";
import { servers } from "./servers.js";
import { supabase } from "./supabase.js";
import { swr } from "./swr.js";
import { tanstackQuery } from "./tanstack-query.js";
import { tanstackRouter } from "./tanstack-router.js";
import { typeorm } from "./typeorm.js";
import { vueRouter } from "./vue-router.js";
import { vue } from "./vue.js";
import { vueUse } from "./vueuse.js";
import { zod } from "./zod.js";
import { zustand } from "./zustand.js";

export const LIBRARIES: readonly Library[] = [
  ...[prisma, drizzle, typeorm, kysely, supabase, mongoose, zod, classTransformer],
  ...[language, react, zustand, vue, pinia, vueUse, tanstackQuery, swr],
  ...[reactRouter, next, tanstackRouter, vueRouter, nuxt, browser, servers],
];

export const TEXT_STORES: readonly TextStore[] = LIBRARIES.flatMap((it) => it.textStores ?? []);
