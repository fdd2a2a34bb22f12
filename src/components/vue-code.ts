import type * as Core from "@vue/language-core";
import { createRequire } from "node:module";
import type * as TypeScript from "typescript";
import type { Framework } from "../projects/frameworks.js";
import { withSlashes } from "../projects/paths.js";
import { cached, once } from "../util/memo.js";
import { BROKEN, type Fault, type Generated, UNSEEN } from "./generated.js";

const require = createRequire(import.meta.url);

const loadTypeScript = once(() => require("typescript") as typeof TypeScript);
const loadCore = once(() => require("@vue/language-core") as typeof Core);
const plugins = new Map<string, Core.LanguagePlugin<Core.VueVirtualCode>>();

/** A project's `vueCompilerOptions` are not read, since they can name plugins to run. */
function getPlugin({ version }: Framework): Core.LanguagePlugin<Core.VueVirtualCode> {
  return cached(plugins, version, () => {
    const core = loadCore();
    const options = core.getDefaultCompilerOptions(Number.parseFloat(version));
    return core.createVueLanguagePlugin(loadTypeScript(), {}, options);
  });
}

function findFault({ ir, vueSfc }: Core.VueVirtualCode): Fault | undefined {
  const { template, script, scriptSetup } = ir;
  const [error] = [...(vueSfc?.errors ?? []), ...(template?.errors ?? [])];
  if (template && template.lang !== "html")
    return { code: UNSEEN, cause: `its template is in ${template.lang}` };
  if (template?.attrs.src !== undefined)
    return { code: UNSEEN, cause: "its template is in another file" };
  const foreign = [script, scriptSetup].find((it) => it && !/^[jt]sx?$/.test(it.lang));
  if (foreign) return { code: BROKEN, cause: `its script is in ${foreign.lang}` };
  return error && { code: BROKEN, cause: error.message };
}

/** The others are names that it repeats for an editor, where they have other types. */
function isCode({ data: { verification, semantic, navigation } }: Core.CodeMapping): boolean {
  return verification !== undefined && (semantic !== undefined || navigation === undefined);
}

export function generateVue(file: string, content: string, vue: Framework): Generated {
  const plugin = getPlugin(vue);
  const snapshot = loadTypeScript().ScriptSnapshot.fromString(content);
  const context = { getAssociatedScript: () => undefined };
  const root = plugin.createVirtualCode?.(withSlashes(file), "vue", snapshot, context);
  const parts = root ? [...loadCore().forEachEmbeddedCode(root)] : [];
  const script = parts.find(({ id }) => /^script_[jt]sx?$/.test(id));
  if (!root || !script) throw new Error("Vue's generator gave no script");
  const { text, mappings = [] } = script;
  const copies = mappings.filter(isCode).flatMap(({ sourceOffsets, generatedOffsets, lengths }) =>
    lengths.map((length, index) => ({
      generated: generatedOffsets[index] ?? 0,
      original: sourceOffsets[index] ?? 0,
      length,
    })),
  );
  return { text, extension: script.id.replace("script_", "."), copies, fault: findFault(root) };
}
